// In a large index each load misses the cache. JavaScript checks every access, so the processor waits for many
// loads at once only if a loop does nothing else, and does several a turn.

/** Written so that the loads are not optimised away. */
const TOUCHED = /* @__PURE__ */ new Int32Array(1);

/** Brings `table` into the cache at the first `count` of `places`, in whole eights. They must lie within it. */
export function prefetch(table: Uint32Array, places: Uint32Array, count: number): void {
  let bits = 0;
  for (let at = 0; at + 8 <= count; at += 8) {
    bits |= table[places[at]] | table[places[at + 1]] | table[places[at + 2]] | table[places[at + 3]];
    bits |= table[places[at + 4]] | table[places[at + 5]] | table[places[at + 6]] | table[places[at + 7]];
  }
  TOUCHED[0] = bits;
}
