// A bitmap becomes pixels a band at a time. A browser resizes on the calling thread, even inside
// `createImageBitmap`, and would otherwise hold a page for a tenth of a second.
import { breathe } from "@vl/core/authoring/workers";
import type { DecodedImage, Size } from "./types";

const BAND_PIXELS = 2 ** 19;

function scaled({ width, height }: Size, scale: number): Size {
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** The source on white, as a viewer shows a transparent image. */
async function drawnAt(
  { width, height }: Size,
  source: CanvasImageSource,
  signal?: AbortSignal,
): Promise<OffscreenCanvasRenderingContext2D> {
  const context = new OffscreenCanvas(width, height).getContext("2d", {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  const rows = Math.ceil(BAND_PIXELS / width);
  context.fillStyle = "white";
  for (let top = 0; top < height; top += rows) {
    context.save();
    context.beginPath();
    context.rect(0, top, width, rows);
    context.clip();
    context.fill();
    context.drawImage(source, 0, 0, width, height);
    context.restore();
    // Reading makes the browser draw now.
    context.getImageData(0, top, 1, 1);
    await breathe(signal);
  }
  return context;
}

/** Uses the bitmap up. */
export async function pixelsOfBitmap(
  bitmap: ImageBitmap,
  maxSide: number,
  signal?: AbortSignal,
): Promise<DecodedImage> {
  const original = { width: bitmap.width, height: bitmap.height };
  const scale = Math.min(1, maxSide / Math.max(original.width, original.height));
  const { width, height } = scaled(original, scale);
  let source = bitmap;
  try {
    // A canvas blends 2 × 2 pixels, so it shrinks without aliasing by at most half at a time.
    for (let reached = 0.5; reached > scale; reached /= 2) {
      const { canvas } = await drawnAt(scaled(original, reached), source, signal);
      source.close();
      source = canvas.transferToImageBitmap();
    }
    const context = await drawnAt({ width, height }, source, signal);
    return { data: context.getImageData(0, 0, width, height).data, width, height, channels: 4, original };
  } finally {
    source.close();
  }
}
