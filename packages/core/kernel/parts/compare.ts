// Sums over the components of each pair of vectors. A lane is one pair, so each sum keeps its components' order.
import { reserveArray } from "../arena";
import { get, set } from "../array";
import { measurePair, Panel } from "../panel";

export { spreadRows } from "../byte-rows";
export { panelOf } from "../panel";

// The terms, in the order of `TERMS` in src/math/compare-kernel.ts.
const SQUARED_GAP = 0;
const GAP = 1;
const PRODUCT = 2;
const CHI2 = 3;

/** Lays `count` rows of doubles out in groups of eight, [group][column][row of the group]. */
export function groupRows(rows: usize, count: usize, cols: usize): usize {
  const padded = (count + 7) & ~7;
  const groups = reserveArray<f64>(padded * cols);
  for (let row: usize = 0; row < padded; row++) {
    const lane = groups + ((row & ~7) * cols + (row & 7)) * 8;
    for (let col: usize = 0; col < cols; col++)
      set<f64>(lane, col * 8, get<f64>(rows, min(row, count - 1) * cols + col));
  }
  return groups;
}

function termOf(term: i32, u: v128, v: v128): v128 {
  if (term === PRODUCT) return f64x2.mul(u, v);
  const gap = f64x2.sub(u, v);
  if (term === GAP) return f64x2.abs(gap);
  if (term === SQUARED_GAP) return f64x2.mul(gap, gap);
  const sum = f64x2.add(u, v);
  return v128.and(f64x2.div(f64x2.mul(gap, gap), sum), f64x2.ne(sum, f64x2.splat(0)));
}

function addTerm(term: i32, isWeighted: bool, sum: v128, weight: v128, u: v128, v: v128): v128 {
  const value = inline.always(termOf(term, u, v));
  return f64x2.add(sum, isWeighted ? f64x2.mul(weight, value) : value);
}

/** Writes the sums of two rows with a group. Inlined with a constant `term` and `isWeighted`, it has no branches. */
function sumGroup(
  term: i32,
  isWeighted: bool,
  row: usize,
  group: usize,
  cols: usize,
  weights: usize,
  sums: usize,
  pitch: usize,
): void {
  let a0 = f64x2.splat(0);
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = a0;
  let b1 = a0;
  let b2 = a0;
  let b3 = a0;
  let at = group;
  let offset: usize = 0;
  do {
    const a = v128.load64_splat(row + offset);
    const b = v128.load64_splat(row + cols * 8 + offset);
    const weight = isWeighted ? v128.load64_splat(weights + offset) : a;
    const v0 = v128.load(at);
    const v1 = v128.load(at, 16);
    const v2 = v128.load(at, 32);
    const v3 = v128.load(at, 48);
    a0 = inline.always(addTerm(term, isWeighted, a0, weight, a, v0));
    b0 = inline.always(addTerm(term, isWeighted, b0, weight, b, v0));
    a1 = inline.always(addTerm(term, isWeighted, a1, weight, a, v1));
    b1 = inline.always(addTerm(term, isWeighted, b1, weight, b, v1));
    a2 = inline.always(addTerm(term, isWeighted, a2, weight, a, v2));
    b2 = inline.always(addTerm(term, isWeighted, b2, weight, b, v2));
    a3 = inline.always(addTerm(term, isWeighted, a3, weight, a, v3));
    b3 = inline.always(addTerm(term, isWeighted, b3, weight, b, v3));
    at += 64;
    offset += 8;
  } while (offset < cols * 8);
  v128.store(sums, a0);
  v128.store(sums, a1, 16);
  v128.store(sums, a2, 32);
  v128.store(sums, a3, 48);
  v128.store(sums + pitch, b0);
  v128.store(sums + pitch, b1, 16);
  v128.store(sums + pitch, b2, 32);
  v128.store(sums + pitch, b3, 48);
}

/**
 * Writes f64 [rowCount][count, rounded up to 8]. `weights` is f64 for each column, or 0.
 * Rows go in twos, so `rows` and `results` need room for an even number.
 */
export function sumTerms(
  term: i32,
  rows: usize,
  rowCount: usize,
  groups: usize,
  count: usize,
  cols: usize,
  weights: usize,
  results: usize,
): void {
  const padded = (count + 7) & ~7;
  for (let first: usize = 0; first < padded; first += 8) {
    const group = groups + first * cols * 8;
    for (let index: usize = 0; index < rowCount; index += 2) {
      const row = rows + index * cols * 8;
      const sums = results + (index * padded + first) * 8;
      if (weights && term === SQUARED_GAP)
        inline.always(sumGroup(SQUARED_GAP, true, row, group, cols, weights, sums, padded * 8));
      else if (weights) sumGroup(term, true, row, group, cols, weights, sums, padded * 8);
      else if (term === SQUARED_GAP)
        inline.always(sumGroup(SQUARED_GAP, false, row, group, cols, 0, sums, padded * 8));
      else if (term === GAP) inline.always(sumGroup(GAP, false, row, group, cols, 0, sums, padded * 8));
      else if (term === PRODUCT)
        inline.always(sumGroup(PRODUCT, false, row, group, cols, 0, sums, padded * 8));
      else inline.always(sumGroup(CHI2, false, row, group, cols, 0, sums, padded * 8));
    }
  }
}

/** The same for the squared distances between bytes, which integers give exactly. */
export function measureBytes(panel: Panel, count: usize, rows: usize, rowCount: usize, results: usize): void {
  const padded = panel.paddedCount;
  for (let index: usize = 0; index < rowCount; index += 2) {
    const row = rows + index * panel.stride;
    const both = min(2, rowCount - index);
    measurePair(panel, count, row, row + (both - 1) * panel.stride);
    for (let at: usize = 0; at < both * padded; at += 2) {
      const two = f64x2.convert_low_i32x4_s(v128.load64_zero(panel.distances + at * 4));
      v128.store(results + (index * padded + at) * 8, two);
    }
  }
}
