// Affine shape and orientation both measure gradients on a patch along the axes of a frame's ellipse.
import type { KernelArena } from "./generated/kernel";
import { newPatch, type Patch, putWeights } from "./patches";
import type { ScaleSpace } from "./scale-space";

export interface AxisPatch extends Patch {
  /** A table of Gaussian weights. */
  window: number;
}

export function newAxisPatch(arena: KernelArena, space: ScaleSpace): AxisPatch {
  const patch = newPatch(arena, space, { resolution: 20, extent: 9, smoothing: 1 });
  const deviation = patch.side / 6;
  const weightAt = (x: number, y: number): number => Math.exp(-(x * x + y * y) / (2 * deviation ** 2));
  return { ...patch, window: putWeights(patch, weightAt) };
}
