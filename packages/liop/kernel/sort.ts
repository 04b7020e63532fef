// Equal values are common in 8-bit patches, and VLFeat's results depend on how its quicksort orders them.
// So this is a quicksort with the same moves: Lomuto's partition around the middle entry.
// An entry is a u64: a key that orders as its float does, above an index.
import { get, set } from "@vl/core/kernel/array";

export function entryOf(value: f32, index: usize): u64 {
  // Adding 0 makes −0 equal to 0.
  const bits = reinterpret<i32>(value + <f32>0);
  return (u64(<u32>(bits ^ ((bits >> 31) | i32.MIN_VALUE))) << 32) | u64(index);
}

export function indexAt(entries: usize, position: usize): usize {
  return load<u32>(entries + position * 8);
}

function keyAt(entries: usize, position: usize): u32 {
  return load<u32>(entries + position * 8, 4);
}

function exchangeMiddle(entries: usize, first: usize, last: usize): void {
  const middle = (first + last) >> 1;
  const pivot = get<u64>(entries, middle);
  set<u64>(entries, middle, get<u64>(entries, last));
  set<u64>(entries, last, pivot);
}

/** Returns where the pivot ends up. */
function partition(entries: usize, first: usize, last: usize): usize {
  exchangeMiddle(entries, first, last);
  const pivot = keyAt(entries, last);
  const end = entries + last * 8;
  let low = entries + first * 8;
  let at = low;
  do {
    const entry = load<u64>(at);
    // A mask, as the comparison cannot be predicted. A larger entry changes places with itself.
    const isLow = -i32(load<u32>(at, 4) <= pivot);
    const place = at + ((low - at) & isLow);
    store<u64>(at, load<u64>(place));
    store<u64>(place, entry);
    low += 8 & isLow;
    at += 8;
  } while (at <= end);
  return (low - entries) / 8 - 1;
}

function areAllEqual(entries: usize, first: usize, last: usize): bool {
  for (let position = first; position < last; position++)
    if (keyAt(entries, position) !== keyAt(entries, last)) return false;
  return true;
}

function groupOf(position: usize, groupSize: usize, groups: usize): usize {
  return min(position / groupSize, groups - 1);
}

/** Sorts the positions `from` up to `to` just far enough that each entry is in its group. The last group takes the rest. */
export function sortIntoGroups(
  entries: usize,
  from: usize,
  to: usize,
  groupSize: usize,
  groups: usize,
): void {
  let first = from;
  let end = to;
  while (first + 1 < end && groupOf(first, groupSize, groups) < groupOf(end - 1, groupSize, groups)) {
    const pivot = partition(entries, first, end - 1);
    if (pivot === end - 1 && areAllEqual(entries, first, pivot)) {
      // Each further partition would only move its pivot, and take quadratic time over it.
      for (let last = pivot - 1; last > first; last--) exchangeMiddle(entries, first, last);
      return;
    }
    // Recursing into the shorter side keeps the stack shallow.
    if (pivot - first < end - pivot) {
      sortIntoGroups(entries, first, pivot, groupSize, groups);
      first = pivot + 1;
    } else {
      sortIntoGroups(entries, pivot + 1, end, groupSize, groups);
      end = pivot;
    }
  }
}
