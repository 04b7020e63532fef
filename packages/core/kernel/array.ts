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
