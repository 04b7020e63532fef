// The scales at which the Laplacian of Gaussian peaks at a frame (Lindeberg 1998).
import { smoothingTaps } from "@vl/core/authoring";
import { type Frame, type Shape, scaling, withVariants } from "./frame";
import type { KernelArena } from "./generated/kernel";
import { newPatch, type Patch, putWeights } from "./patches";
import type { ScaleSpace } from "./scale-space";

const GEOMETRY = { resolution: 16, extent: 4 * Math.SQRT2, smoothing: 1 / Math.SQRT2 };
const SCALES = 10;
const THRESHOLD = 0.01;

/** The variance that scale `index` adds to the patch's own, in units of the frame. */
function addedVariance(index: number): number {
  return 2 ** ((2 * index) / (SCALES - 1) - 1) - 0.5;
}

function putLaplacian(patch: Patch, index: number): number {
  const taps = smoothingTaps(Math.sqrt(8 * addedVariance(index)), Number);
  const tap = (offset: number): number => taps[offset + (taps.length >> 1)] ?? 0;
  const curvature = (offset: number): number => tap(offset - 1) - 2 * tap(offset) + tap(offset + 1);
  return putWeights(patch, (x, y) => curvature(x) * tap(y) + tap(x) * curvature(y));
}

/** Replaces each circular frame by one for each of its scales. */
export function atLaplacianScales(arena: KernelArena, space: ScaleSpace, frames: Frame[]): Frame[] {
  const patch = newPatch(arena, space, GEOMETRY);
  const filters = Array.from({ length: SCALES }, (_, index) => ({
    weights: putLaplacian(patch, index),
    variance: addedVariance(index),
  }));
  const bytes = 4 * patch.side * patch.stride;
  return withVariants(frames, (frame) => {
    const scale = frame.shape.a11;
    const ownVariance = (patch.cut(frame, frame.shape, scale).blur / scale) ** 2;
    const scores = filters.map(
      ({ weights, variance }) =>
        (variance + ownVariance) * arena.exports.weighPatch(patch.address, weights, bytes),
    );
    const shapes: Shape[] = [];
    for (let index = 1; index < SCALES - 1 && shapes.length < 4; index++) {
      const rise = scores[index] - scores[index - 1];
      const fall = scores[index] - scores[index + 1];
      if (rise * fall <= 0 || Math.abs(scores[index]) < THRESHOLD) continue;
      const vertex = index + (rise - fall) / (2 * (rise + fall));
      shapes.push(scaling(scale * Math.sqrt(addedVariance(vertex) + ownVariance)));
    }
    return shapes;
  });
}
