// Fits a quadratic around a sample of a scale space, to find its peak.
import { get, set } from "./array";

export const MOST_FITS = 5;
const LEAST_PIVOT: f64 = 1e-10;
/** f64 [3][4]: the Hessian beside the negated gradient, which solving turns into the offset. */
const SYSTEM: usize = memory.data(12 * 8, 8);

export function cell(row: usize, column: usize): f64 {
  return get<f64>(SYSTEM, row * 4 + column);
}

export function setRow(row: usize, a: f64, b: f64, c: f64, d: f64): void {
  v128.store(SYSTEM + row * 32, f64x2(a, b));
  v128.store(SYSTEM + row * 32, f64x2(c, d), 16);
}

/** Gauss–Jordan elimination with partial pivoting. Returns false if the system is singular. */
export function solve(): bool {
  for (let column: usize = 0; column < 3; column++) {
    let best = column;
    for (let row = column + 1; row < 3; row++)
      if (abs(cell(row, column)) > abs(cell(best, column))) best = row;
    const pivot = cell(best, column);
    if (abs(pivot) < LEAST_PIVOT) return false;
    for (let at = column; at < 4; at++) {
      const scaled = cell(best, at) / pivot;
      set<f64>(SYSTEM, best * 4 + at, cell(column, at));
      set<f64>(SYSTEM, column * 4 + at, scaled);
    }
    for (let row: usize = 0; row < 3; row++) {
      const factor = row === column ? 0 : cell(row, column);
      for (let at = column; at < 4; at++)
        set<f64>(SYSTEM, row * 4 + at, cell(row, at) - factor * cell(column, at));
    }
  }
  return true;
}

/** One pixel towards a large offset, if that stays off the border. */
export function stepFor(offset: f64, position: usize, size: usize): i32 {
  return i32(offset > 0.6 && position + 2 < size) - i32(offset < -0.6 && position > 1);
}
