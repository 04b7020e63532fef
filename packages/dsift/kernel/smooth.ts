import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { blurRows } from "@vl/core/kernel/blur";
import { listOffsets } from "@vl/core/kernel/convolve";

// A row is written in blocks, whose last spills into the next row before that is made.
const SPILL_BYTES: f64 = 128;

/** A copy of a plane of f32, filtered both ways by 2 × radius + 1 taps. */
export function blurPlane(source: usize, width: usize, height: usize, taps: usize, radius: usize): usize {
  const target = reserve(4 * <f64>width * <f64>height + SPILL_BYTES);
  const sourceRows = reserveArray<usize>(height);
  const targetRows = reserveArray<usize>(height);
  listOffsets(sourceRows, height, source, 4 * width);
  listOffsets(targetRows, height, target, 4 * width);
  blurRows(sourceRows, targetRows, width, <i32>height, 1, taps, radius, taps, radius, 0, height);
  return target;
}
