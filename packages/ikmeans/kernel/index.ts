// Training is core's solver, which the tree shares. This adds assigning, and the k-means++ start.
import { release, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { distanceToWide, widenRow } from "@vl/core/kernel/byte-rows";
import { findInTurn, newSearch, Search, sketchSizeFor } from "@vl/core/kernel/nearest/search";
import { panelOf } from "@vl/core/kernel/panel";

export { assign, newSolver, spreadRows, sumOfSquares, update } from "@vl/core/kernel/kmeans/index";

export { expectQueries } from "@vl/core/kernel/nearest/search";

export function searchAmong(centres: usize, k: usize, stride: usize): Search {
  return newSearch<u8>(centres, k, stride, panelOf(centres, k, stride), sketchSizeFor(k));
}

export function findNearest(search: Search, rows: usize, count: usize, nearest: usize): void {
  for (let index: usize = 0; index < count; index++)
    set<u32>(nearest, index, findInTurn<u8>(search, rows, 0, index, count));
}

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

/** `bytes` is a multiple of 8. */
export function areEqual(a: usize, b: usize, bytes: usize): bool {
  let differences: u64 = 0;
  for (let at: usize = 0; at < bytes; at += 8) differences |= load<u64>(a + at) ^ load<u64>(b + at);
  return differences === 0;
}
