// The eigenvectors of a symmetric matrix: Householder's reduction to three diagonals, and then implicit QR steps
// with Wilkinson's shift (Golub and Van Loan, section 8.3).
import { paddedRowBytes, putPaddedRows } from "@vl/core/authoring";
import type { KernelArena } from "./generated/kernel";

export interface Eigenpair {
  value: number;
  vector: Float64Array;
}

/** The matrix is basisᵀ × this × basis. */
interface Tridiagonal {
  diagonal: Float64Array;
  /** Between each row and the next. */
  beside: Float64Array;
  basis: Float64Array;
}

const MOST_STEPS_PER_VALUE = 60;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function addScaled(target: Float64Array, factor: number, source: ArrayLike<number>): void {
  for (let at = 0; at < target.length; at++) target[at] += factor * source[at];
}

/** Makes `column` the unit normal of the mirror that takes it onto the first axis, and gives where it lands. */
function toMirror(column: Float64Array): number {
  const length = Math.sqrt(dot(column, column));
  const landing = column[0] > 0 ? -length : length;
  column[0] -= landing;
  const normal = Math.sqrt(dot(column, column));
  for (let at = 0; at < column.length; at++) column[at] = normal && column[at] / normal;
  return landing;
}

/** It overwrites `matrix`. */
function tridiagonalOf(matrix: Float64Array, size: number): Tridiagonal {
  const tailOf = (values: Float64Array, row: number, first: number): Float64Array =>
    values.subarray(row * size + first, (row + 1) * size);
  const beside = new Float64Array(size);
  for (let next = 1; next < size; next++) {
    const mirror = tailOf(matrix, next - 1, next);
    beside[next - 1] = toMirror(mirror);
    const image = mirror.map((_, at) => dot(tailOf(matrix, next + at, next), mirror));
    addScaled(image, -dot(image, mirror), mirror);
    for (let at = 0; at < mirror.length; at++) {
      addScaled(tailOf(matrix, next + at, next), -2 * mirror[at], image);
      addScaled(tailOf(matrix, next + at, next), -2 * image[at], mirror);
    }
  }
  const basis = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    basis[row * size + row] = 1;
    for (let next = row; next >= 1; next--) {
      const mirror = tailOf(matrix, next - 1, next);
      const part = tailOf(basis, row, next);
      addScaled(part, -2 * dot(part, mirror), mirror);
    }
  }
  return { diagonal: beside.map((_, row) => matrix[row * size + row]), beside, basis };
}

/** One step on the rows from `first` to `last`, which chases a bulge down the diagonal. */
function qrStep(
  { diagonal, beside }: Tridiagonal,
  first: number,
  last: number,
  rotate: (row: number, cos: number, sin: number) => void,
): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1];
  const shift =
    diagonal[last] -
    (corner * corner) / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + corner * corner));
  let kept = diagonal[first] - shift;
  let bulge = beside[first];
  for (let row = first; row < last; row++) {
    const length = Math.sqrt(kept * kept + bulge * bulge);
    const cos = length ? kept / length : 1;
    const sin = length && -bulge / length;
    if (row > first) beside[row - 1] = length;
    const upper = diagonal[row];
    const lower = diagonal[row + 1];
    const between = beside[row];
    diagonal[row] = cos * cos * upper - 2 * cos * sin * between + sin * sin * lower;
    diagonal[row + 1] = sin * sin * upper + 2 * cos * sin * between + cos * cos * lower;
    beside[row] = cos * sin * (upper - lower) + (cos * cos - sin * sin) * between;
    kept = beside[row];
    bulge = -sin * beside[row + 1];
    beside[row + 1] *= cos;
    rotate(row, cos, sin);
  }
}

/** By falling value. */
export function eigenpairsOf(arena: KernelArena, matrix: Float64Array, size: number): Eigenpair[] {
  // With the largest value at 1, no square overflows, and one threshold tells what is negligible.
  const scale = matrix.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const form = tridiagonalOf(
    matrix.map((value) => value / scale),
    size,
  );
  const stride = paddedRowBytes(size, Float64Array);
  const basis = putPaddedRows(arena, { data: form.basis, rows: size, cols: size }, Float64Array);
  const rotate = (row: number, cos: number, sin: number): void =>
    arena.exports.rotateRows(basis + row * stride, basis + (row + 1) * stride, stride, cos, sin);
  const isCoupled = (row: number): boolean => row >= 0 && Math.abs(form.beside[row]) > Number.EPSILON;
  for (let last = size - 1; last > 0; last--) {
    for (let step = 0; isCoupled(last - 1) && step < MOST_STEPS_PER_VALUE; step++) {
      let first = last - 1;
      while (isCoupled(first - 1)) first--;
      qrStep(form, first, last, rotate);
    }
  }
  return Array.from(form.diagonal, (value, row) => ({
    value: value * scale,
    vector: arena.view(Float64Array, basis + row * stride, size).slice(),
  })).sort((a, b) => b.value - a.value);
}
