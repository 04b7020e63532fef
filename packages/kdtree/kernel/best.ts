// The best points so far are a max-heap of k, by f64 distance and then u32 index, in a query's own result.
import { get, set } from "@vl/core/kernel/array";

export function isBefore(distance: f64, index: u32, distances: usize, indices: usize, slot: usize): bool {
  const other = get<f64>(distances, slot);
  return distance < other || (distance === other && index < get<u32>(indices, slot));
}

export function replaceWorst(distances: usize, indices: usize, size: usize, distance: f64, index: u32): void {
  let slot: usize = 0;
  for (let child: usize = 1; child < size; child = slot * 2 + 1) {
    if (
      child + 1 < size &&
      isBefore(get<f64>(distances, child), get<u32>(indices, child), distances, indices, child + 1)
    )
      child++;
    if (!isBefore(distance, index, distances, indices, child)) break;
    set<f64>(distances, slot, get<f64>(distances, child));
    set<u32>(indices, slot, get<u32>(indices, child));
    slot = child;
  }
  set<f64>(distances, slot, distance);
  set<u32>(indices, slot, index);
}

/** Sorts the heap, nearest first. Places that were never filled get a distance of NaN. */
export function sortBest(distances: usize, indices: usize, k: usize): void {
  for (let size = k; size-- > 0; ) {
    const worst = get<f64>(distances, 0);
    const worstIndex = get<u32>(indices, 0);
    replaceWorst(distances, indices, size, get<f64>(distances, size), get<u32>(indices, size));
    set<f64>(distances, size, worst === Infinity ? NaN : worst);
    set<u32>(indices, size, worstIndex);
  }
}
