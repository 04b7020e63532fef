// Training is core's solver, which the tree shares. This adds the k-means++ start.
import { release, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { distanceToWide, widenRow } from "@vl/core/kernel/byte-rows";

export { assign, newSolver, spreadRows, sumOfSquares, update } from "@vl/core/kernel/kmeans/index";

/** Lowers each row's u32 in `least` to its squared distance from the row `chosen`, and returns their sum. */
export function lowerDistances(table: usize, stride: usize, count: usize, chosen: usize, least: usize): f64 {
  const wide = reserveArray<i16>(stride);
  widenRow(table + chosen * stride, stride, wide, 1);
  let sum: u64 = 0;
  for (let index: usize = 0; index < count; index++) {
    const distance = min(get<u32>(least, index), distanceToWide(table + index * stride, wide, stride));
    set<u32>(least, index, distance);
    sum += distance;
  }
  release(wide);
  return <f64>sum;
}
