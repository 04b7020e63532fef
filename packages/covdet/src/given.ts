import { VlError } from "@vl/core";
import { checkFiniteCells, checkMatrix, reject } from "@vl/core/authoring";
import { axesOf, type Frame, product, rotation, rounded, type Shape, scaling } from "./frame";
import type { FramesLike } from "./types";

const MAX_VALUE = 1e12;

/** By the number of values after a frame's centre. */
function shapeFrom(values: number[]): Shape {
  const [first = 1, second, third, fourth] = values;
  if (values.length < 2) return scaling(first);
  if (values.length === 2) return product(scaling(first), rotation(Math.cos(second), Math.sin(second)));
  if (values.length === 4) return { a11: first, a12: second, a21: third, a22: fourth };
  const a11 = Math.sqrt(first);
  const a21 = second / a11;
  return { a11, a12: 0, a21, a22: Math.sqrt(third - a21 * a21) };
}

export function readFrames(frames: FramesLike): Frame[] {
  const matrix = checkMatrix<Float64Array | Float32Array>("frames", frames, [Float64Array, Float32Array]);
  const { data, rows, cols } = matrix;
  if (rows > 0 && (cols < 2 || cols > 6))
    reject("INVALID_INPUT", "frames.cols", "from 2 to 6, as in x, y, a11, a12, a21, a22", cols);
  checkFiniteCells("frames", matrix, MAX_VALUE);
  return Array.from({ length: rows }, (_, row) => {
    const [x, y, ...rest] = data.subarray(row * cols, (row + 1) * cols);
    const shape = rounded(shapeFrom(rest));
    if (!(axesOf(shape).short > 0))
      throw new VlError("INVALID_INPUT", `frames, row ${row}, is singular: its ellipse has no area.`);
    return { x: Math.fround(x), y: Math.fround(y), shape, peakScore: 0 };
  });
}
