// The two nearest neighbours of each descriptor. Distances are u32, or the bits of floats, which order alike.
import { get, set } from "@vl/core/kernel/array";
import { indexOfLeast } from "@vl/core/kernel/byte-rows";
import { floatDistance } from "@vl/core/kernel/float-rows";
import { measureInTurn, Panel } from "@vl/core/kernel/panel";

export { spreadRows } from "@vl/core/kernel/byte-rows";
export { panelOf } from "@vl/core/kernel/panel";

/** `results` gets three u32: the nearest, its distance, and the second distance. */
function recordNearest(distances: usize, padded: usize, row: u32, results: usize, reverse: usize): void {
  const rows = i32x4.splat(row);
  for (let at: usize = 0; reverse && at < padded * 4; at += 16) {
    const least = v128.load(reverse + at * 2);
    const isNearer = i32x4.lt_u(v128.load(distances + at), least);
    v128.store(reverse + at * 2, i32x4.min_u(least, v128.load(distances + at)));
    v128.store(reverse + at * 2, v128.bitselect(rows, v128.load(reverse + at * 2, 16), isNearer), 16);
  }
  const nearest = indexOfLeast(distances, padded);
  set<u32>(results, 0, nearest);
  set<u32>(results, 1, get<u32>(distances, nearest));
  set<u32>(distances, nearest, u32.MAX_VALUE);
  set<u32>(results, 2, get<u32>(distances, indexOfLeast(distances, padded)));
}

/** `reverse`, unless 0, keeps for each four targets their least distances, and then the rows that had them. */
export function matchBytes(
  panel: Panel,
  targets: usize,
  rows: usize,
  first: u32,
  count: usize,
  results: usize,
  reverse: usize,
): void {
  for (let index: usize = 0; index < count; index++) {
    const distances = measureInTurn(panel, targets, rows, index, count);
    recordNearest(distances, panel.paddedCount, first + <u32>index, results + index * 12, reverse);
  }
}

/** Rows are f32, padded with zeros to `bytes`. `distances` is padded to `padded` with the largest u32. */
export function matchFloats(
  targets: usize,
  targetCount: usize,
  rows: usize,
  count: usize,
  bytes: usize,
  distances: usize,
  padded: usize,
  results: usize,
  reverse: usize,
): void {
  for (let index: usize = 0; index < count; index++) {
    for (let target: usize = 0; target < targetCount; target++) {
      set<f32>(
        distances,
        target,
        <f32>floatDistance<f32>(rows + index * bytes, targets + target * bytes, bytes, false),
      );
    }
    recordNearest(distances, padded, <u32>index, results + index * 12, reverse);
  }
}
