// The similarity, affine map or homography through a minimal sample.
import { at, put, putRow } from "./matrix";

/** f64 [side][match][x, y, 1]. */
export const SAMPLE: usize = memory.data(2 * 7 * 24, 16);
export const SECOND_SIDE: usize = SAMPLE + 7 * 24;
const FLAT: f64 = 1e-10;

function solveSimilarity(model: usize): bool {
  const x = at(SAMPLE, 3) - at(SAMPLE, 0);
  const y = at(SAMPLE, 4) - at(SAMPLE, 1);
  const u = at(SECOND_SIDE, 3) - at(SECOND_SIDE, 0);
  const v = at(SECOND_SIDE, 4) - at(SECOND_SIDE, 1);
  const a = (x * u + y * v) / (x * x + y * y);
  const b = (x * v - y * u) / (x * x + y * y);
  putRow(model, 0, a, -b, at(SECOND_SIDE, 0) - a * at(SAMPLE, 0) + b * at(SAMPLE, 1));
  putRow(model, 1, b, a, at(SECOND_SIDE, 1) - b * at(SAMPLE, 0) - a * at(SAMPLE, 1));
  putRow(model, 2, 0, 0, 1);
  return a * a + b * b > 0;
}

/** A coordinate of a match in both images. */
function bothSides(match: usize, axis: usize): v128 {
  return v128.load64_lane(
    SECOND_SIDE + match * 24 + axis * 8,
    v128.load64_zero(SAMPLE + match * 24 + axis * 8),
    1,
  );
}

/** Twice the area of a triangle of the sample, in both images. */
function areas(a: usize, b: usize, c: usize): v128 {
  const x = bothSides(a, 0);
  const y = bothSides(a, 1);
  return f64x2.sub(
    f64x2.mul(f64x2.sub(bothSides(b, 0), x), f64x2.sub(bothSides(c, 1), y)),
    f64x2.mul(f64x2.sub(bothSides(b, 1), y), f64x2.sub(bothSides(c, 0), x)),
  );
}

/** How much a triangle grows, against `whole`; 0 if it is flat in either image. */
function growthOf(triangle: v128, whole: f64): f64 {
  return i64x2.all_true(f64x2.gt(f64x2.abs(triangle), f64x2.splat(FLAT)))
    ? f64x2.extract_lane(triangle, 1) / (f64x2.extract_lane(triangle, 0) * whole)
    : 0;
}

/** Adds to `model` what takes the share of point `a`, among the first three, to its match. */
function addShare(model: usize, a: usize, b: usize, c: usize, weight: f64): void {
  const xy = f64x2(at(SAMPLE, b * 3 + 1) - at(SAMPLE, c * 3 + 1), at(SAMPLE, c * 3) - at(SAMPLE, b * 3));
  const offset = at(SAMPLE, b * 3) * at(SAMPLE, c * 3 + 1) - at(SAMPLE, c * 3) * at(SAMPLE, b * 3 + 1);
  for (let row: usize = 0, to = model; row < 3; row++, to += 24) {
    const factor = weight * at(SECOND_SIDE, a * 3 + row);
    v128.store(to, f64x2.add(a ? v128.load(to) : f64x2.splat(0), f64x2.mul(f64x2.splat(factor), xy)));
    put(to, 2, (a ? at(to, 2) : 0) + factor * offset);
  }
}

/**
 * Any point is a mix of three. A homography also scales each share so that the fourth point fits, which needs every
 * triangle of the four to keep its orientation, or every one to turn it.
 */
export function solvePlanar(size: usize, model: usize): bool {
  if (size === 2) return solveSimilarity(model);
  const whole = areas(0, 1, 2);
  if (!i64x2.all_true(f64x2.gt(f64x2.abs(whole), f64x2.splat(FLAT)))) return false;
  const unit = 1 / f64x2.extract_lane(whole, 0);
  const first = size === 3 ? unit : growthOf(areas(3, 1, 2), f64x2.extract_lane(whole, 1));
  const second = size === 3 ? unit : growthOf(areas(0, 3, 2), f64x2.extract_lane(whole, 1));
  const third = size === 3 ? unit : growthOf(areas(0, 1, 3), f64x2.extract_lane(whole, 1));
  if (!(i32(first * unit > 0) & i32(second * unit > 0) & i32(third * unit > 0))) return false;
  addShare(model, 0, 1, 2, first);
  addShare(model, 1, 2, 0, second);
  addShare(model, 2, 0, 1, third);
  if (size === 3) putRow(model, 2, 0, 0, 1);
  return true;
}
