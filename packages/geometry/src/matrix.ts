// 3 × 3 matrices as nine numbers, by rows.
import { allocateCopy } from "@vl/core/authoring";
import type { Transform } from "./types";

export type Nine = ArrayLike<number>;

export function product(a: Nine, b: Nine): number[] {
  const cells: number[] = [];
  for (let row = 0; row < 9; row += 3)
    for (let col = 0; col < 3; col++)
      cells.push(a[row] * b[col] + a[row + 1] * b[col + 3] + a[row + 2] * b[col + 6]);
  return cells;
}

/** A transform for the caller to keep, scaled so that its last cell is 1 unless that is next to 0. */
export function transformOf(cells: number[]): Transform {
  const largest = Math.max(...cells.map(Math.abs));
  const divisor = Math.abs(cells[8]) > 1e-30 * largest ? cells[8] : largest;
  // Adding 0 turns -0 into 0.
  return {
    data: allocateCopy(
      Float64Array,
      cells.map((cell) => cell / divisor + 0),
    ),
    rows: 3,
    cols: 3,
  };
}
