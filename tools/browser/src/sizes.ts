import { reject } from "@vl/core/authoring";
import type { Size } from "./types";

/** The size of what an element shows, rather than of the element. */
export function sizeOf(source: CanvasImageSource | ImageData): Size {
  const fields: Record<string, number> = Object(source);
  const width = fields.videoWidth ?? fields.naturalWidth ?? fields.displayWidth ?? fields.width;
  const height = fields.videoHeight ?? fields.naturalHeight ?? fields.displayHeight ?? fields.height;
  // A video knows its size before it has a frame.
  if (width * height > 0 && !(fields.readyState < 2)) return { width, height };
  const remedy = fields.play ? "Await play() first." : "";
  return reject(
    "INVALID_INPUT",
    "source",
    "a Blob, a URL, or a video, canvas or img with pixels",
    source,
    remedy,
  );
}

export function fitted({ width, height }: Size, maxSide: number): Size {
  const scale = Math.min(1, maxSide / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}
