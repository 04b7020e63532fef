const TOUCHED: usize = memory.data(4);

/**
 * Touches the records whose u32 indices lie `step` apart from `first` to `end`. WebAssembly has no prefetch,
 * but in a loop this tight the cache misses overlap.
 */
export function prefetch(records: usize, recordBytes: usize, first: usize, end: usize, step: usize): void {
  let touched: u32 = 0;
  for (let at = first; at < end; at += step) touched ^= load<u32>(records + load<u32>(at) * recordBytes);
  store<u32>(TOUCHED, touched);
}
