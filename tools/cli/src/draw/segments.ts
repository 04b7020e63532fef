import { type Note, type Picture, toBytes } from "@vl/node/internal";
import { type Labelled, meanImage } from "@vl/slic";
import type { Sharp } from "sharp";
import { canvasOf, inColour, paintEdges, sideBySide, YELLOW } from "./canvas";
import { strokeWidth } from "./visible";

// In strokes: outlines around segments narrower than this would cover the picture.
const LEAST_SIDE = 4;

/** The segments' outlines on the left, and their mean colours on the right. `flag` is the one that enlarges them. */
export function drawSegments(
  picture: Picture,
  segments: Labelled & { count: number },
  flag: string,
  note: Note,
): Sharp {
  const { labels, count } = segments;
  const left = inColour(picture);
  const stroke = strokeWidth(picture);
  if (stroke === 1 || Math.sqrt(labels.length / count) >= LEAST_SIDE * stroke)
    paintEdges(left, labels, YELLOW);
  else
    note(
      `the segments are too small to see, so their outlines are left out; ${flag} or --max-side gives larger ones`,
    );
  const means = meanImage(toBytes(picture), segments);
  return canvasOf(sideBySide(left, { ...means, maxValue: 255 }));
}
