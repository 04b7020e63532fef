import type { Image, Samples } from "@vl/core";
import { checkImage, lengthOf, type Owned } from "@vl/core/authoring";
import { resize } from "@vl/core/image";
import {
  composeTransforms,
  type TransformLike,
  transformPoints,
  type WarpOptions,
  warpImage,
} from "@vl/geometry";
import { scaling } from "../working-image";

/** What a step along x, and one along y, become near a point: x and y of the first, then of the second. */
export function stepsAt(matrix: TransformLike, x: number, y: number): number[] {
  const { data } = transformPoints(matrix, [
    [x, y],
    [x + 1, y],
    [x, y + 1],
  ]);
  return [data[2] - data[0], data[3] - data[1], data[4] - data[0], data[5] - data[1]];
}

/** The lengths of those steps, in pixels. */
export function stretchAt(matrix: TransformLike, x: number, y: number): [x: number, y: number] {
  const [a, c, b, d] = stepsAt(matrix, x, y);
  return [lengthOf(a, c), lengthOf(b, d)];
}

function warpOptionsOf(target: WarpOptions | Image): WarpOptions {
  if (!("data" in Object(target))) return target;
  const { width, height, fill } = target as WarpOptions;
  return { width, height, fill };
}

/**
 * `warpImage`, with the image first reduced if the matrix shrinks it much, so that fine detail does not alias.
 * `target` is the size of the result, or an image of that size.
 * @example const aligned = alignedImage(moving, alignment.matrix, fixed);
 */
export function alignedImage<T extends Samples>(
  image: Image<T>,
  matrix: TransformLike,
  target: WarpOptions | Image,
): Required<Image<Owned<T>>> {
  const options = warpOptionsOf(target);
  const { width, height } = checkImage("image", image);
  const places = [0.25, 0.75].flatMap((x) =>
    [0.25, 0.75].map((y) => stretchAt(matrix, x * width, y * height)),
  );
  const [across, down] = [0, 1].map((axis) =>
    Math.min(1, 1.5 * Math.max(...places.map((stretch) => stretch[axis] || 1))),
  );
  if (across === 1 && down === 1) return warpImage(image, matrix, options);
  const reduced = resize(image, { width: Math.ceil(across * width), height: Math.ceil(down * height) });
  return warpImage(reduced as Image as Image<T>, composeTransforms(scaling(reduced, image), matrix), options);
}
