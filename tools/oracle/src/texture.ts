import type { Image, Matrix } from "@vl/core";
import type { LiopOptions } from "@vl/liop";
import { native } from "./native";

export function nativeLbp({ data, width, height }: Image<Float32Array>, cellSize: number): Float32Array {
  const features = new Float32Array(58 * Math.floor(width / cellSize) * Math.floor(height / cellSize));
  const handle = native("void *vl_lbp_new(int, int)")(0, 0);
  const process = native("void vl_lbp_process(void *, float *, float *, size_t, size_t, size_t)");
  process(handle, features, data, width, height, cellSize);
  native("void vl_lbp_delete(void *)")(handle);
  return features;
}

export function nativeLiop(
  { data, rows, cols }: Matrix<Float32Array>,
  options: LiopOptions = {},
): Float32Array {
  const { neighbours = 4, bins = 6, radius = 6, threshold } = options;
  const handle = native("void *vl_liopdesc_new(int64_t, int64_t, float, size_t)")(
    neighbours,
    bins,
    radius,
    Math.sqrt(cols),
  );
  if (threshold !== undefined)
    native("void vl_liopdesc_set_intensity_threshold(void *, float)")(handle, threshold);
  const length = Number(native("size_t vl_liopdesc_get_dimension(void *)")(handle));
  const descriptors = new Float32Array(rows * length);
  const process = native("void vl_liopdesc_process(void *, float *, const float *)");
  for (let row = 0; row < rows; row++)
    process(handle, descriptors.subarray(row * length), data.subarray(row * cols));
  native("void vl_liopdesc_delete(void *)")(handle);
  return descriptors;
}
