// WebAssembly has no prefetch, but in a tight loop of loads the cache misses overlap.
const TOUCHED: usize = memory.data(4);

/** Touches the 16-byte records whose u32 indices lie from `first` to `end`, and up to three after them. */
export function prefetchSmall(records: usize, first: usize, end: usize): void {
  let touched: u32 = 0;
  for (let at = first; at < end; at += 16) {
    touched ^= load<u32>(records + (load<u32>(at) << 4)) ^ load<u32>(records + (load<u32>(at, 4) << 4));
    touched ^= load<u32>(records + (load<u32>(at, 8) << 4)) ^ load<u32>(records + (load<u32>(at, 12) << 4));
  }
  store<u32>(TOUCHED, touched);
}

/** Touches each of the records whose u32 indices lie from `first` to `end`, at its start and `gap` bytes on. */
export function prefetch(records: usize, recordBytes: usize, gap: usize, first: usize, end: usize): void {
  let touched: u32 = 0;
  for (let at = first; at < end; at += 4) {
    const record = records + load<u32>(at) * recordBytes;
    touched ^= load<u32>(record) ^ load<u32>(record + gap);
  }
  store<u32>(TOUCHED, touched);
}
