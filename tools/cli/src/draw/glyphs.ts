import { resize } from "@vl/core/image";
import { HOG_GLYPH_SIZE, type HogFeatures, renderHog } from "@vl/hog";
import { type Note, type Picture, rangeOf } from "@vl/node/internal";
import type { Sharp } from "sharp";
import { canvasOf, sideBySide } from "./canvas";

// More glyphs than this in a row cannot be told apart.
const MOST_GLYPHS = 100;

export function glyphPicture(features: HogFeatures): Picture {
  const glyphs = renderHog(features);
  const brightest = rangeOf(glyphs.data)[1] || 1;
  const data = new Uint8Array(glyphs.data.length);
  for (let i = 0; i < data.length; i++) data[i] = 255 * (glyphs.data[i] / brightest);
  return { ...glyphs, data, maxValue: 255 };
}

/** The picture on the left and its glyphs on the right, at one scale. `featuresAt` gives them by cell size. */
export function drawGlyphs(
  picture: Picture,
  cellSize: number,
  featuresAt: (cellSize: number) => HogFeatures,
  note: Note,
): Sharp {
  const { width, height } = picture;
  const steps = Math.min(
    Math.ceil(Math.max(width, height) / cellSize / MOST_GLYPHS),
    Math.floor(Math.min(width, height) / cellSize),
  );
  const shown = steps * cellSize;
  if (steps > 1) note(`the glyphs are drawn for --cell-size ${shown}, since smaller ones could not be seen`);
  const left = { ...picture, ...resize(picture, { scale: HOG_GLYPH_SIZE / shown }) };
  return canvasOf(sideBySide(left, glyphPicture(featuresAt(shown))));
}
