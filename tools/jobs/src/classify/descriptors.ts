import type { Matrix } from "@vl/core";
import { concatenate } from "@vl/core/authoring";

/** A grid of local descriptors on one scale of a photo. */
export interface Descriptors {
  values: Matrix<Uint8Array>;
  /** x and y for each, from −0.5 to 0.5 across the photo. */
  places: Float32Array;
}

export function joined(all: Descriptors[]): Descriptors {
  const rows = all.reduce((sum, { values }) => sum + values.rows, 0);
  const { cols } = all[0].values;
  const data = concatenate(
    new Uint8Array(rows * cols),
    all.map(({ values }) => values.data),
  );
  return {
    values: { data, rows, cols },
    places: concatenate(
      new Float32Array(2 * rows),
      all.map(({ places }) => places),
    ),
  };
}
