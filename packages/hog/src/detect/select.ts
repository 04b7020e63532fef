// From the windows that a scan found to a call's result.
import { suppress } from "./overlap";
import type { Detection } from "./types";

export interface Selection {
  /** The size to cut boxes off at, if any. */
  bounds?: { width: number; height: number };
  maxOverlap: number;
}

function clipped(box: Detection, image: { width: number; height: number }): Detection {
  const x = Math.max(0, Math.round(box.x));
  const y = Math.max(0, Math.round(box.y));
  const width = Math.min(image.width, Math.round(box.x + box.width)) - x;
  return {
    x,
    y,
    width,
    height: Math.min(image.height, Math.round(box.y + box.height)) - y,
    score: box.score,
  };
}

export function finishDetection(found: Detection[], { bounds, maxOverlap }: Selection): Detection[] {
  const boxes = bounds
    ? found.map((box) => clipped(box, bounds)).filter((box) => box.width > 0 && box.height > 0)
    : found;
  boxes.sort((a, b) => b.score - a.score);
  return suppress(boxes, maxOverlap);
}
