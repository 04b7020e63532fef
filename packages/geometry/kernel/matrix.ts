// Small matrices of f64, by rows.
import { get, set } from "@vl/core/kernel/array";
import { addProduct } from "@vl/core/kernel/vector";

export function at(matrix: usize, index: usize): f64 {
  return get<f64>(matrix, index);
}

export function put(matrix: usize, index: usize, value: f64): void {
  set<f64>(matrix, index, value);
}

export function putRow(matrix: usize, row: usize, a: f64, b: f64, c: f64): void {
  put(matrix, row * 3, a);
  put(matrix, row * 3 + 1, b);
  put(matrix, row * 3 + 2, c);
}

/** Row `row` of a 3 × 3 matrix times (x, y, 1). */
export function rowTimes(matrix: usize, row: usize, x: f64, y: f64): f64 {
  return at(matrix, row * 3) * x + at(matrix, row * 3 + 1) * y + at(matrix, row * 3 + 2);
}

export function dot(a: usize, b: usize, length: usize): f64 {
  let sum: f64 = 0;
  for (let index: usize = 0; index < length; index++) sum += at(a, index) * at(b, index);
  return sum;
}

/** target = a + factor × b. */
export function addScaled(target: usize, a: usize, b: usize, factor: f64, length: usize): void {
  for (let index: usize = 0; index < length; index++)
    put(target, index, at(a, index) + factor * at(b, index));
}

export function cross(target: usize, a: usize, b: usize): void {
  putRow(
    target,
    0,
    at(a, 1) * at(b, 2) - at(a, 2) * at(b, 1),
    at(a, 2) * at(b, 0) - at(a, 0) * at(b, 2),
    at(a, 0) * at(b, 1) - at(a, 1) * at(b, 0),
  );
}

/** Writes a 3 × 3 matrix's cofactors, and returns its determinant. */
export function cofactors(target: usize, matrix: usize): f64 {
  for (let row: usize = 0; row < 3; row++)
    cross(target + row * 24, matrix + ((row + 1) % 3) * 24, matrix + ((row + 2) % 3) * 24);
  return dot(target, matrix, 3);
}

export function normalise(matrix: usize): void {
  addScaled(matrix, matrix, matrix, 1 / sqrt(dot(matrix, matrix, 9)) - 1, 9);
}

/** Rows of 10, in pairs: row += factor × other. */
export function addScaledRow(row: usize, other: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  v128.store(row, addProduct<f64>(v128.load(row), factors, v128.load(other)));
  v128.store(row, addProduct<f64>(v128.load(row, 16), factors, v128.load(other, 16)), 16);
  v128.store(row, addProduct<f64>(v128.load(row, 32), factors, v128.load(other, 32)), 32);
  v128.store(row, addProduct<f64>(v128.load(row, 48), factors, v128.load(other, 48)), 48);
  v128.store(row, addProduct<f64>(v128.load(row, 64), factors, v128.load(other, 64)), 64);
}
