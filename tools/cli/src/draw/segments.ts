import type { Note, Picture } from "@vl/node/internal";
import type { Superpixels } from "@vl/quickshift";
import type { Sharp } from "sharp";
import { canvasOf, inColour, paintEdges, sideBySide, YELLOW } from "./canvas";
import { strokeWidth } from "./visible";

// In strokes: outlines around segments narrower than this would cover the picture.
const LEAST_SIDE = 4;

/** The segments' outlines on the left, and their mean colours on the right. */
export function drawSegments(picture: Picture, { labels, count, mean }: Superpixels, note: Note): Sharp {
  const left = inColour(picture);
  const stroke = strokeWidth(picture);
  if (stroke === 1 || Math.sqrt(labels.length / count) >= LEAST_SIDE * stroke)
    paintEdges(left, labels, YELLOW);
  else
    note(
      "the segments are too small to see, so their outlines are left out; --max-distance or --max-side gives larger ones",
    );
  const isDeep = !(picture.data instanceof Uint8Array);
  const data = isDeep ? mean.data : new Uint8Array(mean.data.map((value) => 255 * value));
  return canvasOf(sideBySide(left, { ...mean, data, maxValue: isDeep ? 1 : 255 }));
}
