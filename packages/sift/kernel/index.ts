// The steps of SIFT, which src/pyramid.ts and src/features.ts put in order, one level at a time.
//
// Memory: four Gaussian planes that take turns, the gradient of one of them, and the start of the next octave.
import { reserveArray } from "@vl/core/kernel/arena";
import { polarRow } from "@vl/core/kernel/gradient";
import { filterBothWays } from "@vl/core/kernel/smooth";
import { Octave } from "./octave";

export { spreadRows } from "@vl/core/kernel/byte-rows";
export { panelOf } from "@vl/core/kernel/panel";
export { describe } from "./describe";
export { detect } from "./detect";
export { matchBytes, matchFloats } from "./match";
export { orient } from "./orient";
export { double, subsample } from "./resample";

export function newOctave(width: usize, height: usize, stride: usize, lengths: usize, turns: usize): Octave {
  const octave = changetype<Octave>(reserveArray<u8>(offsetof<Octave>()));
  octave.width = width;
  octave.height = height;
  octave.stride = stride;
  octave.lengths = lengths;
  octave.turns = turns;
  octave.columnWeights = reserveArray<f32>(width + 4);
  octave.rowWeights = reserveArray<f32>(height + 4);
  return octave;
}

export function blur(octave: Octave, source: usize, target: usize, taps: usize, radius: usize): void {
  filterBothWays<f32>(
    source,
    octave.stride,
    target,
    octave.stride,
    octave.width,
    octave.height,
    1,
    taps,
    radius,
    taps,
    radius,
  );
}

export function findGradient(octave: Octave, plane: usize): void {
  for (let y: usize = 0; y < octave.height; y++) {
    polarRow(
      plane,
      octave.stride,
      octave.width,
      octave.height,
      y,
      octave.lengths + y * octave.stride,
      octave.turns + y * octave.stride,
    );
  }
}
