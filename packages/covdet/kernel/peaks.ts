// The extrema of a response, in space alone or across three levels, refined by a quadratic.
import { get, set } from "@vl/core/kernel/array";
import { cell, MOST_FITS, setRow, solve, stepFor } from "@vl/core/kernel/peak";
import { magnitudes } from "@vl/core/kernel/vector";

/** A peak is f64: x, y, the offset in levels, and its score. */
const PEAK_BYTES: usize = 32;

@unmanaged
class Search {
  /** The planes of three levels. The outer two are 0 for a search in space alone. */
  finer: usize;
  level: usize;
  coarser: usize;
  width: usize;
  height: usize;
  peakThreshold: f64;
  edgeThreshold: f64;
}

const SEARCH: usize = memory.data(offsetof<Search>(), 8);

function valueAt(plane: usize, x: usize, y: usize): f32 {
  return get<f32>(get<usize>(plane, y), x);
}

/** Whether `value` is above all nine samples around (x, y), each times `sign`. */
function isAboveAll(plane: usize, x: usize, y: usize, value: f32, sign: f32): bool {
  let isAbove = i32x4.splat(-1);
  for (let row = y - 1; row <= y + 1; row++) {
    const samples = f32x4.mul(v128.load(get<usize>(plane, row) + x * 4 - 4), f32x4.splat(sign));
    isAbove = v128.and(isAbove, f32x4.gt(f32x4.splat(value), samples));
  }
  return (i32x4.bitmask(isAbove) & 7) === 7;
}

/** Solves for the offset from a sample to the quadratic's vertex. Writes the score and the spatial block to `fit`. */
function fitAt(search: Search, x: usize, y: usize, fit: usize): bool {
  const level = search.level;
  const centre = <f64>valueAt(level, x, y);
  const left = valueAt(level, x - 1, y);
  const right = valueAt(level, x + 1, y);
  const above = valueAt(level, x, y - 1);
  const below = valueAt(level, x, y + 1);
  const gx = <f64>(right - left) / 2;
  const gy = <f64>(below - above) / 2;
  const xx = <f64>(right + left) - 2 * centre;
  const yy = <f64>(below + above) - 2 * centre;
  const diagonal = valueAt(level, x + 1, y + 1) + valueAt(level, x - 1, y - 1);
  const xy = <f64>(diagonal - valueAt(level, x - 1, y + 1) - valueAt(level, x + 1, y - 1)) / 4;
  let gs: f64 = 0;
  let xs: f64 = 0;
  let ys: f64 = 0;
  let ss: f64 = 1;
  const finer = search.finer;
  const coarser = search.coarser;
  if (finer) {
    gs = <f64>(valueAt(coarser, x, y) - valueAt(finer, x, y)) / 2;
    ss = <f64>(valueAt(coarser, x, y) + valueAt(finer, x, y)) - 2 * centre;
    const across = valueAt(coarser, x + 1, y) + valueAt(finer, x - 1, y);
    xs = <f64>(across - valueAt(coarser, x - 1, y) - valueAt(finer, x + 1, y)) / 4;
    const down = valueAt(coarser, x, y + 1) + valueAt(finer, x, y - 1);
    ys = <f64>(down - valueAt(coarser, x, y - 1) - valueAt(finer, x, y + 1)) / 4;
  }
  setRow(0, xx, xy, xs, -gx);
  setRow(1, xy, yy, ys, -gy);
  setRow(2, xs, ys, ss, -gs);
  if (!solve()) return false;
  set<f64>(fit, 0, centre + (gx * cell(0, 3) + gy * cell(1, 3) + gs * cell(2, 3)) / 2);
  set<f64>(fit, 1, xx + yy);
  set<f64>(fit, 2, xx * yy - xy * xy);
  return true;
}

/** The larger eigenvalue over the smaller. */
function edgeScore(trace: f64, determinant: f64): f64 {
  if (determinant <= 0) return Infinity;
  const alpha = (trace * trace) / determinant;
  return alpha / 2 - 1 + sqrt(max(alpha / 4 - 1, 0) * alpha);
}

/** Writes the peak near a candidate, and returns whether it holds. */
function refine(search: Search, column: usize, row: usize, peak: usize): bool {
  let x = column;
  let y = row;
  for (let fits = 1; ; fits++) {
    if (!fitAt(search, x, y, peak)) return false;
    const stepX = stepFor(cell(0, 3), x, search.width);
    const stepY = stepFor(cell(1, 3), y, search.height);
    if ((stepX | stepY) === 0 || fits === MOST_FITS) break;
    x += stepX;
    y += stepY;
  }
  const score = <f64>(<f32>get<f64>(peak, 0));
  const isCorner = <f64>(<f32>edgeScore(get<f64>(peak, 1), get<f64>(peak, 2))) < search.edgeThreshold;
  const peakX = <f64>x + cell(0, 3);
  const peakY = <f64>y + cell(1, 3);
  set<f64>(peak, 0, peakX);
  set<f64>(peak, 1, peakY);
  set<f64>(peak, 2, cell(2, 3));
  set<f64>(peak, 3, score);
  const isNear = max(abs(cell(0, 3)), max(abs(cell(1, 3)), abs(cell(2, 3)))) < 1.5;
  const isInside =
    min(peakX, peakY) >= 0 && peakX <= <f64>(search.width - 1) && peakY <= <f64>(search.height - 1);
  return abs(score) > search.peakThreshold && isCorner && isNear && isInside;
}

function largestOfThree(left: usize, signs: v128): v128 {
  const outer = f32x4.pmax(v128.xor(v128.load(left), signs), v128.xor(v128.load(left, 8), signs));
  return f32x4.pmax(outer, v128.xor(v128.load(left, 4), signs));
}

/** A bit for each of four samples that is large enough, and further from 0 than its eight neighbours. */
function extremaAt(above: usize, row: usize, below: usize, least: v128): i32 {
  const values = v128.load(row, 4);
  const sizes = magnitudes(values);
  const signs = v128.xor(values, sizes);
  const beside = f32x4.pmax(v128.xor(v128.load(row), signs), v128.xor(v128.load(row, 8), signs));
  const around = f32x4.pmax(beside, f32x4.pmax(largestOfThree(above, signs), largestOfThree(below, signs)));
  return i32x4.bitmask(v128.and(f32x4.gt(sizes, around), f32x4.ge(sizes, least)));
}

function isPeak(search: Search, x: usize, y: usize, peak: usize): bool {
  const value = valueAt(search.level, x, y);
  const sign = copysign<f32>(1, value);
  if (x + 1 >= search.width || <f64>abs(value) < 0.8 * search.peakThreshold) return false;
  if (
    search.finer &&
    !(isAboveAll(search.finer, x, y, abs(value), sign) && isAboveAll(search.coarser, x, y, abs(value), sign))
  )
    return false;
  return refine(search, x, y, peak);
}

/** Lists the peaks of the rows `from` up to `to`, which must be off the border, and returns their number. */
export function findPeaks(
  finer: usize,
  level: usize,
  coarser: usize,
  width: usize,
  height: usize,
  peakThreshold: f64,
  edgeThreshold: f64,
  from: usize,
  to: usize,
  peaks: usize,
): usize {
  const search = changetype<Search>(SEARCH);
  search.finer = finer;
  search.level = level;
  search.coarser = coarser;
  search.width = width;
  search.height = height;
  search.peakThreshold = peakThreshold;
  search.edgeThreshold = edgeThreshold;
  // A little low, so that rounding loses no candidate.
  const least = f32x4.splat(<f32>(0.799 * peakThreshold));
  let count: usize = 0;
  for (let y = from; y < to; y++) {
    const above = get<usize>(level, y - 1);
    const row = get<usize>(level, y);
    const below = get<usize>(level, y + 1);
    for (let at: usize = 0; at + 8 < width * 4; at += 32) {
      const larger = f32x4.pmax(magnitudes(v128.load(row + at, 4)), magnitudes(v128.load(row + at, 20)));
      if (!v128.any_true(f32x4.ge(larger, least))) continue;
      let bits = inline.always(extremaAt(above + at, row + at, below + at, least));
      bits |= inline.always(extremaAt(above + at + 16, row + at + 16, below + at + 16, least)) << 4;
      for (; bits !== 0; bits &= bits - 1)
        count += usize(isPeak(search, at / 4 + 1 + ctz(bits), y, peaks + count * PEAK_BYTES));
    }
  }
  return count;
}
