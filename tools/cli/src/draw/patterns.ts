import type { LbpFeatures } from "@vl/lbp";
import type { Picture } from "@vl/node/internal";
import type { Sharp } from "sharp";
import { blankPicture, canvasOf, sideBySide } from "./canvas";

// A bin below 56 is 7 × the start of a run of brighter neighbours, plus its length less 1.
const ALL_ALIKE = 56;
const IRREGULAR = 57;
const EDGE_BINS = Array.from({ length: ALL_ALIKE }, (_, bin) => bin).filter((bin) => bin % 7 === 3);

/** The shares of straight edges, irregular patterns and flat areas in a cell, as red, green and blue. */
function colourOf({ data, width, height }: LbpFeatures, cell: number): Uint8ClampedArray {
  const shareOf = (bin: number): number => data[bin * width * height + cell] ** 2;
  const edges = EDGE_BINS.reduce((sum, bin) => sum + shareOf(bin), 0);
  return Uint8ClampedArray.of(400 * edges, 600 * shareOf(IRREGULAR), 600 * shareOf(ALL_ALIKE));
}

/** The picture, beside a map of its cells' textures. */
export function drawPatterns(picture: Picture, features: LbpFeatures, cellSize: number): Sharp {
  const map = blankPicture(picture.width, picture.height);
  for (let cell = 0; cell < features.width * features.height; cell++) {
    const colour = colourOf(features, cell);
    const left = (cell % features.width) * cellSize;
    const top = Math.floor(cell / features.width) * cellSize;
    for (let y = top; y < top + cellSize; y++)
      for (let x = left; x < left + cellSize; x++) map.data.set(colour, 3 * (y * map.width + x));
  }
  return canvasOf(sideBySide(picture, map));
}
