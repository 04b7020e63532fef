// A Gauss–Newton step on the geometric error. An equation is nine derivatives and a residual.
import { get } from "@vl/core/kernel/array";
import { makeSingular } from "./epipolar";
import { coordinate, isEpipolar, Job } from "./job";
import { addScaledRow, at, cofactors, dot, normalise, put, putRow, rowTimes } from "./matrix";

/** f64 [9][10]: the normal equations. */
const NORMAL: usize = memory.data(9 * 80, 16);
const EQUATION: usize = memory.data(80, 16);
const SUMS: usize = memory.data(34 * 8, 16);
const GAP_SUMS: usize = SUMS + 24 * 8;

function addEquation(residual: f64, weight: f64): void {
  put(EQUATION, 9, residual);
  for (let index: usize = 0; index < 9; index++)
    addScaledRow(NORMAL + index * 80, EQUATION, weight * at(EQUATION, index));
}

function addTimes(at: usize, values: v128, factor: v128): void {
  v128.store(at, f64x2.add(v128.load(at), f64x2.mul(values, factor)));
}

/**
 * With p = (x, y, 1) / w, a homography's normal equations are made of p pᵀ times 1, −X, −Y and X² + Y², where (X, Y)
 * is the mapped point; and of p times three residuals. `SUMS` has xx, xy, x, yy, y, 1 for each of the former.
 */
function addPlanarMatch(model: usize, x: f64, y: f64, u: f64, v: f64, weight: f64): void {
  const inverse = 1 / rowTimes(model, 2, x, y);
  const mappedX = rowTimes(model, 0, x, y) * inverse;
  const mappedY = rowTimes(model, 1, x, y) * inverse;
  const scale = weight * inverse * inverse;
  const first = f64x2(x * x, x * y);
  const second = f64x2(x, y * y);
  const third = f64x2(y, 1);
  const a = f64x2.splat(scale);
  const b = f64x2.splat(-scale * mappedX);
  const c = f64x2.splat(-scale * mappedY);
  const d = f64x2.splat(scale * (mappedX * mappedX + mappedY * mappedY));
  addTimes(SUMS, first, a);
  addTimes(SUMS + 16, second, a);
  addTimes(SUMS + 32, third, a);
  addTimes(SUMS + 48, first, b);
  addTimes(SUMS + 64, second, b);
  addTimes(SUMS + 80, third, b);
  addTimes(SUMS + 96, first, c);
  addTimes(SUMS + 112, second, c);
  addTimes(SUMS + 128, third, c);
  addTimes(SUMS + 144, first, d);
  addTimes(SUMS + 160, second, d);
  addTimes(SUMS + 176, third, d);
  const gaps = f64x2.mul(f64x2(u - mappedX, v - mappedY), f64x2.splat(weight * inverse));
  const tilt = -(f64x2.extract_lane(gaps, 0) * mappedX + f64x2.extract_lane(gaps, 1) * mappedY);
  addTimes(GAP_SUMS, gaps, f64x2.splat(x));
  addTimes(GAP_SUMS + 16, gaps, f64x2.splat(y));
  addTimes(GAP_SUMS + 32, gaps, f64x2.splat(1));
  addTimes(GAP_SUMS + 48, f64x2(x, y), f64x2.splat(tilt));
  put(GAP_SUMS, 8, at(GAP_SUMS, 8) + tilt);
}

/** An affine map has only the first six unknowns. */
function unpackPlanarSums(size: usize): void {
  const unknowns: usize = size === 4 ? 9 : 6;
  for (let row: usize = 0; row < unknowns; row++) {
    for (let col: usize = 0; col < unknowns; col++) {
      const blocks = row / 3 + col / 3;
      const product = (row % 3) + (col % 3) + usize(row % 3 > 0 && col % 3 > 0);
      const factor = row / 3 === col / 3 ? (blocks === 4 ? 3 : 0) : blocks - 1;
      if (blocks !== 1) put(NORMAL, row * 10 + col, at(SUMS, factor * 6 + product));
    }
    put(NORMAL, row * 10 + 9, at(GAP_SUMS, row < 6 ? (row % 3) * 2 + row / 3 : row));
  }
}

/** A similarity's cell 4 is its cell 0, and its cell 1 is minus its cell 3. */
function tie(kept: usize, tied: usize, sign: f64): void {
  addScaledRow(NORMAL + kept * 80, NORMAL + tied * 80, sign);
  memory.fill(NORMAL + tied * 80, 0, 80);
  for (let row = NORMAL; row < NORMAL + 9 * 80; row += 80) {
    put(row, kept, at(row, kept) + sign * at(row, tied));
    put(row, tied, 0);
  }
}

function addEpipolarMatch(model: usize, x: f64, y: f64, u: f64, v: f64, weight: f64): void {
  const a = rowTimes(model, 0, x, y);
  const b = rowTimes(model, 1, x, y);
  const c = at(model, 0) * u + at(model, 3) * v + at(model, 6);
  const d = at(model, 1) * u + at(model, 4) * v + at(model, 7);
  const slope = a * a + b * b + c * c + d * d;
  const residual = a * u + b * v + rowTimes(model, 2, x, y);
  const shift = residual / slope;
  putRow(EQUATION, 0, u * x - shift * (a * x + u * c), u * y - shift * (a * y + u * d), u - shift * a);
  putRow(EQUATION, 1, v * x - shift * (b * x + v * c), v * y - shift * (b * y + v * d), v - shift * b);
  putRow(EQUATION, 2, x - shift * c, y - shift * d, 1);
  addEquation(-residual, weight / slope);
}

export function clearEquations(): void {
  memory.fill(NORMAL, 0, 9 * 80);
  memory.fill(SUMS, 0, 34 * 8);
}

export function addMatch<Family>(job: Job, model: usize, match: usize, weight: f64): void {
  const x = coordinate(job, match, 0);
  const y = coordinate(job, match, 1);
  const u = coordinate(job, match, 2);
  const v = coordinate(job, match, 3);
  if (isEpipolar<Family>()) addEpipolarMatch(model, x, y, u, v, weight);
  else addPlanarMatch(model, x, y, u, v, weight);
}

/** Moves `model` by the solution of the equations that have been added. */
export function takeStep<Family>(job: Job, model: usize): void {
  if (!isEpipolar<Family>()) unpackPlanarSums(job.sampleSize);
  if (job.sampleSize === 2) {
    tie(0, 4, 1);
    tie(3, 1, -1);
  }
  let trace: f64 = 0;
  for (let index: usize = 0; index < 9; index++) trace += at(NORMAL, index * 11);
  if (job.sampleSize > 3) {
    // The scale is free, so the step must not change it.
    memory.copy(EQUATION, model, 72);
    addEquation(0, trace / dot(model, model, 9));
  }
  if (isEpipolar<Family>()) {
    const determinant = cofactors(EQUATION, model);
    addEquation(-determinant, (100 * trace) / dot(EQUATION, EQUATION, 9));
  }
  for (let index: usize = 0; index < 9; index++) {
    const row = NORMAL + index * 80;
    // A little damping holds the unknowns that nothing else does.
    put(row, index, at(row, index) + trace * 1e-13);
    for (let other = NORMAL; other < NORMAL + 9 * 80; other += 80)
      if (other !== row) addScaledRow(other, row, -at(other, index) / at(row, index));
  }
  for (let index: usize = 0; index < 9; index++)
    put(model, index, at(model, index) + at(NORMAL, index * 10 + 9) / at(NORMAL, index * 11));
  if (isEpipolar<Family>()) {
    makeSingular(model);
  } else if (job.sampleSize === 4) {
    normalise(model);
  } else if (job.sampleSize === 2) {
    put(model, 1, -at(model, 3));
    put(model, 4, at(model, 0));
  }
}

/** A step on the matches whose `job.errors` are within `reach`, by Tukey's weights; on the first `most` of them. */
export function refit<Family>(job: Job, model: usize, reach: f64, most: usize): void {
  clearEquations();
  const scale = 1 / (reach * reach);
  for (let match: usize = 0, used: usize = 0; match < job.count && used < most; match++) {
    const nearness = 1 - get<f64>(job.errors, match) * scale;
    if (!(nearness > 0)) continue;
    addMatch<Family>(job, model, match, nearness * nearness);
    used++;
  }
  takeStep<Family>(job, model);
}
