// The features of a mirror image follow from those of the image, so searching for one takes no second SIFT.
import { composeTransforms } from "@vl/geometry";
import type { QueryView } from "./types";
import { DESCRIPTOR_BYTES } from "./vocabulary";

const CELLS = 4;
const ORIENTATIONS = 8;

/** A frame's own x axis follows the reflection, so its rows of cells and its orientations reverse. */
function mirroredBin(bin: number): number {
  const orientation = bin % ORIENTATIONS;
  const column = Math.floor(bin / ORIENTATIONS) % CELLS;
  const row = Math.floor(bin / (ORIENTATIONS * CELLS));
  return ((CELLS - 1 - row) * CELLS + column) * ORIENTATIONS + ((ORIENTATIONS - orientation) % ORIENTATIONS);
}

/** The view with x negated. */
export function mirroredView(view: QueryView): QueryView {
  const frames = Float64Array.from(view.frames.data);
  for (let at = 0; at < frames.length; at += 4) {
    frames[at] = -frames[at];
    frames[at + 3] = Math.PI - frames[at + 3];
  }
  const bins = Uint8Array.from({ length: DESCRIPTOR_BYTES }, (_, bin) => mirroredBin(bin));
  const source = view.descriptors.data;
  const descriptors = new Uint8Array(source.length);
  for (let row = 0; row < source.length; row += DESCRIPTOR_BYTES)
    for (let bin = 0; bin < DESCRIPTOR_BYTES; bin++) descriptors[row + bin] = source[row + bins[bin]];
  const flip = [
    [-1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  return {
    frames: { ...view.frames, data: frames },
    descriptors: { ...view.descriptors, data: descriptors },
    toFullSize: composeTransforms(flip, view.toFullSize),
    size: view.size,
  };
}
