// Baumberg's iteration: stretches a frame until the gradients in its patch are isotropic.

import type { AxisPatch } from "./axis-patch";
import { axesOf, type Frame, product, reshaped, rounded, type Shape, scaling, upright } from "./frame";
import { BASE_SCALE } from "./methods";

const MOST_ROUNDS = 15;
const MOST_ANISOTROPY = 5;
/** It stops when the eigenvalues of the second moments are within this ratio. */
const CONVERGED = 1.001;

/**
 * Half of the multiscale detectors' frames have just the scale at which patches change from one level to the next. The
 * last bit of such a frame then decides the level for its orientation and descriptor, so it needs VLFeat's rounding.
 */
function isBetweenLevels(scale: number): boolean {
  const position = Math.log2(scale / BASE_SCALE);
  return Math.abs(position - Math.round(position)) < 1e-6;
}

function adaptedShape(patch: AxisPatch, frame: Frame, address: number, moments: Float64Array): Shape {
  let axes = axesOf(frame.shape);
  const { short } = axes;
  const isExact = isBetweenLevels(short);
  const { exports } = patch.arena;
  const measure = isExact ? exports.exactSecondMoments : exports.secondMoments;
  let accepted = frame.shape;
  for (let round = 1; axes.long / axes.short <= MOST_ANISOTROPY; round++) {
    accepted = product(axes.u, scaling((short * axes.long) / axes.short, short));
    if (round === MOST_ROUNDS) break;
    patch.cut(frame, accepted, short, isExact);
    measure(patch.address, patch.side, patch.window, address);
    const xx = moments[0];
    const xy = moments[1];
    const yy = moments[2];
    if (xx === 0 || yy === 0) return frame.shape;
    const mean = (xx + yy) / 2;
    const spread = Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
    const determinant = xx * yy - xy * xy;
    if (!(determinant > 0) || mean + spread < CONVERGED * (mean - spread)) break;
    // The moments' inverse square root, but for a factor that the next round takes out.
    const root = Math.sqrt(determinant);
    axes = axesOf(product(accepted, { a11: yy + root, a12: -xy, a21: -xy, a22: xx + root }));
  }
  return accepted;
}

export function withAffineShapes(patch: AxisPatch, frames: Frame[]): Frame[] {
  const address = patch.arena.reserve(24);
  const moments = patch.arena.view(Float64Array, address, 3);
  return frames.map((frame) => {
    const shape = rounded(adaptedShape(patch, frame, address, moments));
    return reshaped(frame, upright(shape));
  });
}
