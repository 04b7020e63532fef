import { drawSegments } from "@vl/browser";
import { superpixelsAsync } from "@vl/quickshift";
import type { Draw } from "./types";

export const draw: Draw = async (context, image, options, computed, { signal, onProgress }) => {
  const segments = await superpixelsAsync(image, { ...options, signal, onProgress });
  computed(`${segments.count} segments`);
  drawSegments(context, segments, { fill: true, color: "#0005", lineWidth: 1 });
};
