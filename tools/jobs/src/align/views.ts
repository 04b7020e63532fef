// An image as other cameras would see it.

import { lengthOf } from "@vl/core/authoring";
import { resize } from "@vl/core/image";
import { composeTransforms, invertTransform, type Transform, warpImage } from "@vl/geometry";
import { type Gray, scaling } from "../working-image";
import { stepsAt } from "./aligned-image";

export interface View {
  image: Gray;
  /** From the original's pixels to the view's. */
  toView: Transform;
}

const GREY = 128;

/** The image turned so that the direction `angle` runs across, and then squeezed across and down. */
export function squeezedView(image: Gray, angle: number, across: number, down: number): View {
  // Engines differ in the last bit, which rounding hides.
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map(Math.fround);
  const [right, bottom] = [image.width - 1, image.height - 1];
  const size = {
    width: Math.ceil(Math.abs(cos * right) + Math.abs(sin * bottom) + 1),
    height: Math.ceil(Math.abs(sin * right) + Math.abs(cos * bottom) + 1),
  };
  const turn = [
    [cos, sin, -Math.min(0, cos * right) - Math.min(0, sin * bottom)],
    [-sin, cos, -Math.min(0, -sin * right) - Math.min(0, cos * bottom)],
    [0, 0, 1],
  ];
  const squeezed = resize(warpImage(image, turn, { ...size, fill: GREY }), {
    width: Math.ceil(size.width / across),
    height: Math.ceil(size.height / down),
  });
  return { image: squeezed, toView: composeTransforms(turn, scaling(size, squeezed)) };
}

/** Views of two images that lie over each other by `matrix`, each with only the detail that both have near (x, y). */
export function commonViews(
  moving: Gray,
  fixed: Gray,
  matrix: Transform,
  x: number,
  y: number,
): [View, View] {
  const [a, c, b, d] = stepsAt(matrix, x, y);
  // The singular values and directions of the local map.
  const [even, odd] = [lengthOf(a + d, c - b) / 2, lengthOf(a - d, c + b) / 2];
  const [sum, difference] = [Math.atan2(c - b, a + d), Math.atan2(c + b, a - d)].map(Math.fround);
  const [long, short] = [even + odd, Math.max(1e-3, Math.abs(even - odd))];
  const target = squeezedView(fixed, (difference + sum) / 2, Math.max(1, long), Math.max(1, short));
  const source = squeezedView(moving, (difference - sum) / 2, Math.max(1, 1 / long), Math.max(1, 1 / short));
  const toView = composeTransforms(matrix, target.toView);
  const { width, height } = target.image;
  const laid = warpImage(source.image, composeTransforms(invertTransform(source.toView), toView), {
    width,
    height,
    fill: GREY,
  });
  return [{ image: laid, toView }, target];
}
