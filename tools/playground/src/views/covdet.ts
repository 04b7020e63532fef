import { drawFrames } from "@vl/browser";
import { covdetAsync } from "@vl/covdet";
import type { Draw } from "./types";

export const draw: Draw = async (context, image, options, computed, { signal }) => {
  const { frames } = await covdetAsync(image, { ...options, signal });
  computed(`${frames.rows} keypoints`);
  drawFrames(context, frames, { color: "gold", lineWidth: Math.max(image.width, image.height) / 450 });
};
