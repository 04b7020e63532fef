// From an image to its frames and descriptors, in VLFeat's order.
import { allocate } from "@vl/core/authoring";
import { withAffineShapes } from "./affine";
import { newAxisPatch } from "./axis-patch";
import { patchesOf, siftDescriptorsOf } from "./describe";
import type { Frame } from "./frame";
import type { KernelArena } from "./generated/kernel";
import { atLaplacianScales } from "./laplacian";
import { DEFAULT_PATCH, type Plan } from "./options";
import { withOrientations } from "./orientation";
import { buildScaleSpace, type ScaleSpace } from "./scale-space";
import { strongest, withinBorder, withoutWeakerTwins } from "./select";
import type { CovdetResult } from "./types";

const FRAME_COLS = 6;

function detectedFrames(arena: KernelArena, space: ScaleSpace, { method, image, margin }: Plan): Frame[] {
  const scaled = method.scale === "laplacian" ? atLaplacianScales(arena, space, space.found) : space.found;
  return withinBorder(withoutWeakerTwins(scaled), image, margin);
}

function resultOf(frames: Frame[]): CovdetResult {
  const data = allocate(Float64Array, FRAME_COLS * frames.length);
  const peakScores = allocate(Float32Array, frames.length);
  for (const [row, { x, y, shape, peakScore }] of frames.entries()) {
    data.set([x, y, shape.a11, shape.a12, shape.a21, shape.a22], FRAME_COLS * row);
    peakScores[row] = peakScore;
  }
  return { frames: { data, rows: frames.length, cols: FRAME_COLS }, peakScores };
}

export function runStages(arena: KernelArena, plan: Plan): CovdetResult {
  const space = buildScaleSpace(arena, plan.image, plan);
  let frames = strongest(plan.given ?? detectedFrames(arena, space, plan), plan.maxFeatures);
  if (plan.affine || plan.orientation) {
    const patch = newAxisPatch(arena, space);
    if (plan.affine) frames = withAffineShapes(patch, frames);
    if (plan.orientation) frames = strongest(withOrientations(patch, frames), plan.maxFeatures);
  }
  const result = resultOf(frames);
  if (plan.descriptor === "sift") result.descriptors = siftDescriptorsOf(arena, space, frames);
  if (plan.descriptor === "patch") result.descriptors = patchesOf(arena, space, frames, DEFAULT_PATCH);
  return result;
}
