// The inputs whose results from native VLFeat are kept in recorded.json. They have no ties.
import { Random } from "@vl/core";

/** A higher `skew` makes the cells, and so the rows' masses, more uneven. */
export function untiedTable(rows, cols, seed, skew = 1) {
  const random = new Random(seed);
  return { data: Float64Array.from({ length: rows * cols }, () => random.real3() ** skew), rows, cols };
}

const withNulls = untiedTable(30, 4, 4);
withNulls.data.fill(0, 8, 20);

export const cases = {
  "120 × 20": untiedTable(120, 20, 1),
  "90 × 2": untiedTable(90, 2, 2),
  "70 × 7, uneven": untiedTable(70, 7, 3, 6),
  "three null rows": withNulls,
};
