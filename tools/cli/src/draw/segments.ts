import type { Superpixels } from "@vl/quickshift";
import type { Sharp } from "sharp";
import type { Picture } from "../io/image";
import { canvasOf, sideBySide } from "./canvas";

const OUTLINE: readonly number[] = [255, 210, 31];

/** The segments' outlines on the left, and their mean colours on the right. */
export function drawSegments(picture: Picture, { labels, mean }: Superpixels): Sharp {
  const { width, height } = picture;
  const both = sideBySide(picture, {
    ...mean,
    data: Uint8Array.from(mean.data, (value) => 255 * value),
    maxValue: 255,
  });
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const isEdge =
        (x + 1 < width && labels[pixel] !== labels[pixel + 1]) ||
        (y + 1 < height && labels[pixel] !== labels[pixel + width]);
      if (isEdge) both.data.set(OUTLINE, 3 * (y * both.width + x));
    }
  }
  return canvasOf(both);
}
