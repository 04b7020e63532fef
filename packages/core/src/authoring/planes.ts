// A plane is a table of its rows' addresses. Rows far apart may share memory, so that a large image passes
// through a ring that stays in the cache.
import type { Arena } from "./arena";

/** The bytes of a row of floats: whole blocks for the filter, and more so that rows differ in their cache sets. */
export function paddedPlaneRow(width: number): number {
  return Math.ceil(width / 32) * 128 + 192;
}

/** A table of `height` rows, of which `held` in a row have memory of their own, with `spare` bytes after them. */
export function newPlane(
  arena: Arena<unknown>,
  height: number,
  held: number,
  rowBytes: number,
  spare = 0,
): number {
  const count = Math.min(height, held);
  const first = arena.reserve(count * rowBytes + spare);
  const plane = arena.reserve(4 * height);
  const table = arena.view(Uint32Array, plane, height);
  for (let y = 0; y < height; y++) table[y] = first + (y % count) * rowBytes;
  return plane;
}

export function rowOf(arena: Arena<unknown>, plane: number, y: number): number {
  return arena.view(Uint32Array, plane + 4 * y, 1)[0];
}
