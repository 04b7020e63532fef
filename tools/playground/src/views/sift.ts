import { sift } from "@vl/sift";
import type { Draw } from "./types";

export const draw: Draw = (context, image, options, computed) => {
  const { frames } = sift(image, options);
  computed(`${frames.rows} keypoints`);
  context.lineWidth = Math.max(image.width, image.height) / 450;
  context.strokeStyle = "gold";
  for (let row = 0; row < frames.rows; row++) {
    const [x, y, scale, angle] = frames.data.subarray(4 * row, 4 * row + 4);
    context.beginPath();
    context.moveTo(x + 0.5, y + 0.5);
    context.arc(x + 0.5, y + 0.5, 2 * scale, angle, angle + 2 * Math.PI);
    context.stroke();
  }
};
