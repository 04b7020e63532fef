// Fundamental matrices through a minimal sample.
import { MODEL_BYTES } from "./job";
import {
  addScaled,
  addScaledRow,
  at,
  cofactors,
  cross,
  dot,
  normalise,
  put,
  putRow,
  rowTimes,
} from "./matrix";
import { SAMPLE, SECOND_SIDE } from "./planar";

/** f64 [7][10]: an equation for each match. */
const SYSTEM: usize = memory.data(7 * 80, 16);
const PIVOTS: usize = memory.data(8);
const BASIS: usize = memory.data(2 * 72, 16);
const WORK: usize = memory.data(2 * 72, 16);

/** Two solutions of the seven equations, by Gauss–Jordan elimination. */
function findBasis(): void {
  for (let row: usize = 0; row < 7; row++) {
    for (let part: usize = 0; part < 3; part++) {
      const factor = at(SECOND_SIDE, row * 3 + part);
      putRow(SYSTEM + row * 80, part, factor * at(SAMPLE, row * 3), factor * at(SAMPLE, row * 3 + 1), factor);
    }
  }
  let taken: u32 = 0;
  for (let row: usize = 0; row < 7; row++) {
    const equation = SYSTEM + row * 80;
    // The high words of doubles order as their sizes do, and leave room for the column.
    let key: u32 = 0;
    for (let col: u32 = 0; col < 9; col++)
      key = max(key, (load<u32>(equation + col * 8, 4) & 0x7ffffff0) | col);
    const pivot = <usize>(key & 15);
    const largest = abs(at(equation, pivot));
    // An equation that follows from the others, as on a plane, is left out: any solution will do.
    store<u8>(PIVOTS + row, largest > 1e-11 ? pivot : 9);
    if (largest <= 1e-11) continue;
    taken |= 1 << (<u32>pivot);
    const inverse = -1 / at(equation, pivot);
    for (let other = SYSTEM; other < SYSTEM + 7 * 80; other += 80)
      if (other !== equation) addScaledRow(other, equation, at(other, pivot) * inverse);
  }
  memory.fill(BASIS, 0, 144);
  for (let solution = BASIS; solution < BASIS + 144; solution += 72) {
    const free = ctz(~taken);
    taken |= 1 << free;
    put(solution, free, 1);
    for (let row: usize = 0; row < 7; row++) {
      const pivot = load<u8>(PIVOTS + row);
      if (pivot < 9) put(solution, pivot, -at(SYSTEM + row * 80, free) / at(SYSTEM + row * 80, pivot));
    }
  }
}

/** A real root of x³ + a x² + b x + c, by Newton's method from beyond the outermost one on the nearer side. */
function rootOfCubic(a: f64, b: f64, c: f64): f64 {
  let x = -a / 3;
  const height = ((x + a) * x + b) * x + c;
  const slope = (3 * x + 2 * a) * x + b;
  const size = abs(height);
  // No less than the cube root, which WebAssembly lacks.
  const reach = size > 1 ? sqrt(size) : sqrt(sqrt(size));
  x -= copysign(1.3248 * max(reach, sqrt(max(0, -slope))), height);
  for (let step = 0; step < 60; step++) {
    const change = (((x + a) * x + b) * x + c) / ((3 * x + 2 * a) * x + b);
    if (!(abs(change) > 1e-9 * abs(x))) break;
    x -= change;
  }
  return x;
}

/** Whether the sample's points are all in front of both cameras, or all behind. */
function isOriented(model: usize): bool {
  cofactors(WORK, model);
  // Each column of the cofactors is the epipole of the second image, scaled.
  let col: usize = 0;
  for (let index: usize = 1; index < 9; index++) if (abs(at(WORK, index)) > abs(at(WORK, col))) col = index;
  putRow(WORK + 72, 0, at(WORK, col % 3), at(WORK, (col % 3) + 3), at(WORK, (col % 3) + 6));
  let signs = 0;
  for (let match: usize = 0; match < 7; match++) {
    cross(WORK, WORK + 72, SECOND_SIDE + match * 24);
    const x = at(SAMPLE, match * 3);
    const y = at(SAMPLE, match * 3 + 1);
    signs += i32(at(WORK, 0) * rowTimes(model, 0, x, y) + at(WORK, 1) * rowTimes(model, 1, x, y) > 0);
  }
  return signs % 7 === 0;
}

/** Writes up to three models, and returns how many. */
export function solveSeven(models: usize): usize {
  findBasis();
  const cubic = cofactors(WORK, BASIS);
  const constant = cofactors(WORK + 72, BASIS + 72);
  // det(x P + Q), with P the one of the larger determinant.
  const p: usize = abs(cubic) > abs(constant) ? 0 : 72;
  const q = 72 - p;
  const leading = p ? constant : cubic;
  const a = dot(WORK + p, BASIS + q, 9) / leading;
  const b = dot(WORK + q, BASIS + p, 9) / leading;
  const first = leading ? rootOfCubic(a, b, (p ? cubic : constant) / leading) : 0;
  const half = -(a + first) / 2;
  const spread = sqrt(half * half - b - (a + first) * first);
  let count: usize = 0;
  for (let root = 0; root < (spread >= 0 ? 3 : 1); root++) {
    const model = models + count * MODEL_BYTES;
    addScaled(
      model,
      BASIS + q,
      BASIS + p,
      root === 0 ? first : root === 1 ? half + spread : half - spread,
      9,
    );
    count += usize(isOriented(model));
  }
  return count;
}

/** The model of a plane's homography and two matches off it, whose parallaxes both point at the epipole. */
export function solveParallax(plane: usize, model: usize): void {
  for (let match: usize = 0; match < 2; match++) {
    const x = at(SAMPLE, match * 3);
    const y = at(SAMPLE, match * 3 + 1);
    putRow(BASIS, 0, rowTimes(plane, 0, x, y), rowTimes(plane, 1, x, y), rowTimes(plane, 2, x, y));
    cross(WORK + match * 24, BASIS, SECOND_SIDE + match * 24);
  }
  cross(BASIS, WORK, WORK + 24);
  for (let col: usize = 0; col < 3; col++) {
    putRow(WORK, 0, at(plane, col), at(plane, col + 3), at(plane, col + 6));
    cross(WORK + 24, BASIS, WORK);
    for (let row: usize = 0; row < 3; row++) put(model, row * 3 + col, at(WORK + 24, row));
  }
}

/** Moves a model to the nearest of rank 2, by Newton's method on its determinant. */
export function makeSingular(model: usize): void {
  normalise(model);
  for (let step = 0; step < 8; step++) {
    const determinant = cofactors(WORK, model);
    if (!(abs(determinant) > 1e-18)) break;
    addScaled(model, model, WORK, -determinant / dot(WORK, WORK, 9), 9);
  }
}
