import type { Image, Samples } from "@vl/core";
import { checkImage, type Owned } from "@vl/core/authoring";
import { resize } from "@vl/core/image";
import { composeTransforms, type TransformLike, type WarpOptions, warpImage } from "@vl/geometry";
import { scaling } from "../working-image";
import { stretchAt } from "./points";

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
  const transform = composeTransforms(matrix);
  const stretches = [0.25, 0.75].flatMap((x) =>
    [0.25, 0.75].map((y) => stretchAt(transform, { x: x * width, y: y * height })),
  );
  const across = Math.min(1, 1.5 * Math.max(...stretches.map((stretch) => stretch.across || 1)));
  const down = Math.min(1, 1.5 * Math.max(...stretches.map((stretch) => stretch.down || 1)));
  if (across === 1 && down === 1) return warpImage(image, matrix, options);
  const reduced = resize(image, { width: Math.ceil(across * width), height: Math.ceil(down * height) });
  return warpImage(reduced as Image as Image<T>, composeTransforms(scaling(reduced, image), matrix), options);
}
