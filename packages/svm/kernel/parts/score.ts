import { get, set } from "@vl/core/kernel/array";
import { denseDot } from "../products";

/** Scores `count` rows against `classes` rows of weights. All are f32, `stride` bytes apart, padded with zeros. */
export function scoreRows(
  rows: usize,
  count: usize,
  weights: usize,
  biases: usize,
  classes: usize,
  stride: usize,
  scores: usize,
): void {
  for (let row: usize = 0; row < count; row++) {
    for (let label: usize = 0; label < classes; label++) {
      const product = denseDot<f32>(rows + row * stride, stride / 4, weights + label * stride);
      set<f32>(scores, row * classes + label, product + get<f32>(biases, label));
    }
  }
}
