// The features of a mirror image follow from those of the image, so searching for one takes no second SIFT.
import { composeTransforms } from "@vl/geometry";
import type { QueryView } from "./types";
import { DESCRIPTOR_BYTES } from "./vocabulary";

const CELLS = 4;
const ORIENTATIONS = 8;
// A mirrored copy shares so many words that an even sample of the features finds it.
const MOST_FEATURES = 700;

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
  const rows = Math.min(view.frames.rows, MOST_FEATURES);
  const sampled = new Float64Array(4 * rows);
  const descriptors = new Uint8Array(DESCRIPTOR_BYTES * rows);
  const bins = Uint8Array.from({ length: DESCRIPTOR_BYTES }, (_, bin) => mirroredBin(bin));
  const source = view.features.descriptors.data;
  for (let row = 0; row < rows; row++) {
    const from = Math.floor((row * view.frames.rows) / rows);
    sampled.set(frames.subarray(4 * from, 4 * from + 4), 4 * row);
    for (let bin = 0; bin < DESCRIPTOR_BYTES; bin++)
      descriptors[row * DESCRIPTOR_BYTES + bin] = source[from * DESCRIPTOR_BYTES + bins[bin]];
  }
  const flip = [
    [-1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  return {
    frames: { ...view.frames, data: frames },
    features: {
      frames: { data: sampled, rows, cols: 4 },
      descriptors: { data: descriptors, rows, cols: DESCRIPTOR_BYTES },
    },
    toFullSize: composeTransforms(flip, view.toFullSize),
    size: view.size,
  };
}
