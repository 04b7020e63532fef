// Dense RootSIFT on five scales.
import { resize } from "@vl/core/image";
import { dsift } from "@vl/dsift";
import type { Gray } from "../working-image";
import type { Descriptors } from "./descriptors";

const CELL = 6;
// The scales are √2 apart.
const STEPS = [4, 3, 2, 2, 2];
// In levels of grey for each pixel. Below this there is only noise, which normalising would blow up.
const LEAST_CONTRAST = 0.25;

function describeScale(gray: Gray, step: number): Descriptors {
  const { frames, descriptors, norms } = dsift(gray, { binSize: CELL, step, window: "flat", root: true });
  const places = new Float32Array(2 * norms.length);
  for (let row = 0; row < norms.length; row++) {
    places[2 * row] = (frames.data[2 * row] + 0.5) / gray.width - 0.5;
    places[2 * row + 1] = (frames.data[2 * row + 1] + 0.5) / gray.height - 0.5;
    if (norms[row] < LEAST_CONTRAST)
      descriptors.data.fill(0, row * descriptors.cols, (row + 1) * descriptors.cols);
  }
  return { values: descriptors, places };
}

export function shapeDescriptors(gray: Gray): Descriptors[] {
  let scale = 1;
  return STEPS.map((step, level) => {
    const scaled = level === 0 ? gray : (resize(gray, { scale }) as Gray);
    scale *= Math.SQRT1_2;
    return describeScale(scaled, step);
  });
}
