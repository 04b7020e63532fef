// The nearest neighbour of each descriptor, and whether it is clearly the nearest.
import { roundUp, set } from "@vl/core/kernel/array";
import {
  expectQueries,
  findInTurn,
  newSearch,
  Search,
  scannedDistances,
} from "@vl/core/kernel/nearest/search";
import { Panel, panelOf } from "@vl/core/kernel/panel";

export { spreadRows } from "@vl/core/kernel/byte-rows";

// The ratio test narrows the reach, so short sketches do for any number of rows.
const SKETCH_SIZE: usize = 24;

/** Readies a search among `count` rows of bytes or of f32 for `queries` queries. */
export function searchAmong(rows: usize, count: usize, rowBytes: usize, isFloat: bool, queries: f64): Search {
  const search = isFloat
    ? newSearch<f32>(rows, count, rowBytes, changetype<Panel>(0), SKETCH_SIZE)
    : newSearch<u8>(rows, count, rowBytes, panelOf(rows, count, rowBytes), SKETCH_SIZE);
  expectQueries(search, queries);
  return search;
}

/** `back` has each row's u32 least distance so far, padded to 4, and then the i32 query that it is from. */
function updateNearestQueries(distances: usize, rows: usize, query: usize, back: usize): void {
  const bytes = roundUp(rows, 4) * 4;
  const queries = i32x4.splat(<i32>query);
  for (let at: usize = 0; at < bytes; at += 16) {
    const before = v128.load(back + at);
    const least = i32x4.min_u(before, v128.load(distances + at));
    v128.store(back + at, least);
    v128.store(
      back + bytes + at,
      v128.bitselect(v128.load(back + bytes + at), queries, i32x4.eq(least, before)),
    );
  }
}

/**
 * Writes each query's nearest row as an i32, or −1 if that lacks the margin; and its squared distance as an f64.
 * A search that expects no queries scans every row, and can find each row's nearest query too, in `back`.
 */
export function findInBlock(
  search: Search,
  queries: usize,
  count: usize,
  margin: f32,
  nearest: usize,
  distances: usize,
  back: usize,
  firstQuery: usize,
): void {
  const isFloat = changetype<usize>(search.panel) === 0;
  for (let index: usize = 0; index < count; index++) {
    const row = isFloat
      ? findInTurn<f32>(search, queries, 0, index, count, margin)
      : findInTurn<u8>(search, queries, 0, index, count, margin);
    set<i32>(nearest, index, search.isClear ? row : -1);
    set<f64>(distances, index, isFloat ? <f64>reinterpret<f32>(search.least) : <f64>search.least);
    if (!back) continue;
    const scanned = isFloat ? scannedDistances<f32>(search, index) : scannedDistances<u8>(search, index);
    updateNearestQueries(scanned, search.count, firstQuery + index, back);
  }
}
