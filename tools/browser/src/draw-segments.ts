import { checkImage, checkObject, reject } from "@vl/core/authoring";
import { imageDataOf } from "./draw-image";
import { withPen } from "./pen";
import type { Context, SegmentStyle, Segments } from "./types";

function layerOf(pixels: ImageData): OffscreenCanvasRenderingContext2D {
  const layer = new OffscreenCanvas(pixels.width, pixels.height).getContext(
    "2d",
  ) as OffscreenCanvasRenderingContext2D;
  layer.putImageData(pixels, 0, 0);
  return layer;
}

/** Opaque where the label changes within `reach` pixels to the right or below. */
function boundaryMask(labels: ArrayLike<number>, width: number, reach: number): ImageData {
  const height = labels.length / width;
  const mask = new ImageData(width, height);
  const { data } = mask;
  for (let y = 0, at = 0; y < height; y++) {
    const down = Math.min(reach, height - 1 - y) * width;
    for (let x = 0; x < width; x++, at++) {
      const across = Math.min(reach, width - 1 - x);
      if (labels[at] !== labels[at + across] || labels[at] !== labels[at + down]) data[4 * at + 3] = 255;
    }
  }
  return mask;
}

/**
 * Outlines the segments of a label image, such as that of `segmentImage`.
 * @example drawSegments(context, segmentImage(image), { color: "#0005" });
 */
export function drawSegments(context: Context, segments: Segments, style: SegmentStyle = {}): void {
  checkObject("segments", segments, "{ labels }, as segmentImage gives it");
  withPen(context, style, ["fill"], (lineWidth) => {
    const { labels, mean, width = mean?.width ?? context.canvas.width } = segments;
    if (!(labels?.length > 0 && labels.length % width === 0))
      reject(
        "INVALID_INPUT",
        "segments.labels.length",
        `a multiple of the width, ${width}`,
        labels?.length,
        "Set segments.width.",
      );
    if (style.fill)
      context.drawImage(
        layerOf(imageDataOf(checkImage("segments.mean", mean as Required<Segments>["mean"]))).canvas,
        0,
        0,
      );
    // Boundaries are many, so they are half as wide as other lines unless the style says.
    const reach = Math.max(1, Math.round(style.lineWidth ?? lineWidth / 2));
    const layer = layerOf(boundaryMask(labels, width, reach));
    layer.globalCompositeOperation = "source-in";
    layer.fillStyle = context.fillStyle;
    layer.fillRect(0, 0, layer.canvas.width, layer.canvas.height);
    context.drawImage(layer.canvas, reach >> 1, reach >> 1);
  });
}
