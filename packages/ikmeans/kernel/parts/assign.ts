// Assigning is core's search, among the centres.
import { set } from "@vl/core/kernel/array";
import { findInTurn, newSearch, Search, sketchSizeFor } from "@vl/core/kernel/nearest/search";
import { panelOf } from "@vl/core/kernel/panel";

export { spreadRows } from "@vl/core/kernel/byte-rows";
export { expectQueries } from "@vl/core/kernel/nearest/search";

export function searchAmong(centres: usize, k: usize, stride: usize): Search {
  return newSearch<u8>(centres, k, stride, panelOf(centres, k, stride), sketchSizeFor(k));
}

export function findNearest(search: Search, rows: usize, count: usize, nearest: usize): void {
  for (let index: usize = 0; index < count; index++)
    set<u32>(nearest, index, findInTurn<u8>(search, rows, 0, index, count, 0));
}

/** `bytes` is a multiple of 8. */
export function areEqual(a: usize, b: usize, bytes: usize): bool {
  let differences: u64 = 0;
  for (let at: usize = 0; at < bytes; at += 8) differences |= load<u64>(a + at) ^ load<u64>(b + at);
  return differences === 0;
}
