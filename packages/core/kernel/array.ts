// Indexing for the raw arrays that kernels work on.

export function get<T>(array: usize, index: usize): T {
  return load<T>(array + index * sizeof<T>());
}

export function set<T>(array: usize, index: usize, value: T): void {
  store<T>(array + index * sizeof<T>(), value);
}

/** Adds to an element and returns what it held before. */
export function bump<T extends number>(array: usize, index: usize, amount: T): T {
  const address = array + index * sizeof<T>();
  const before = load<T>(address);
  store<T>(address, <T>(before + amount));
  return before;
}

export function roundUp(count: usize, powerOfTwo: usize): usize {
  return (count + powerOfTwo - 1) & ~(powerOfTwo - 1);
}

/** Turns u32 counts into the position at which each group starts, from `first` on. */
export function countsToStarts(counts: usize, groups: usize, first: u32): void {
  let total = first;
  for (let group: usize = 0; group < groups; group++) {
    const count = get<u32>(counts, group);
    set<u32>(counts, group, total);
    total += count;
  }
}

/**
 * Appends `first` plus the place of each set bit to a list of u32, and returns its new end. It writes four at a
 * time, since a branch for each could not be predicted, so the list needs room for four more.
 */
export function appendSetBits(end: usize, first: u32, bits: u64): usize {
  let left = bits;
  let to = end;
  do {
    store<u32>(to, first + <u32>ctz(left));
    left &= left - 1;
    store<u32>(to, first + <u32>ctz(left), 4);
    left &= left - 1;
    store<u32>(to, first + <u32>ctz(left), 8);
    left &= left - 1;
    store<u32>(to, first + <u32>ctz(left), 12);
    left &= left - 1;
    to += 16;
  } while (left);
  return end + <usize>popcnt(bits) * 4;
}

/** Written so that the loads are not optimised away. */
const TOUCHED: usize = memory.data(4);

/** Brings a range into the cache. WebAssembly has no prefetch, but in a tight loop of loads the misses overlap. */
export function touch(start: usize, end: usize): void {
  let touched: u32 = 0;
  for (let at = start; at < end; at += 64) touched ^= load<u32>(at);
  store<u32>(TOUCHED, touched);
}
