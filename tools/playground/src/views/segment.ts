import { drawSegments } from "@vl/browser";
import { meanImage, segmentImageAsync } from "@vl/slic";
import type { Draw } from "./types";

export const draw: Draw = async (context, image, options, computed, { signal }) => {
  const segmentation = await segmentImageAsync(image, { ...options, signal });
  computed(`${segmentation.count} segments`);
  const mean = meanImage(image, segmentation);
  drawSegments(context, { ...segmentation, mean }, { fill: true, color: "#0005", lineWidth: 1 });
};
