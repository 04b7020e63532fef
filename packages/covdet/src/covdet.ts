import type { Image, Matrix } from "@vl/core";
import {
  checkImage,
  checkOptionNames,
  checkSynchronous,
  integerOption,
  numberOption,
} from "@vl/core/authoring";
import { ASYNC_OPTION_NAMES, adopted, onWorker } from "@vl/core/authoring/workers";
import { patchesOf } from "./describe";
import { kernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { readFrames } from "./given";
import { DEFAULT_PATCH, planCovdet, readOctaves } from "./options";
import { buildScaleSpace } from "./scale-space";
import { runStages } from "./stages";
import type {
  CovdetAsyncOptions,
  CovdetOptions,
  CovdetResult,
  DescribedCovdetResult,
  FramesLike,
  PatchOptions,
} from "./types";

const MAX_EXTENT = 1e6;

/**
 * Finds features that follow a change of scale, and optionally of rotation and viewpoint. Integer samples are divided
 * by their white, and floats should be from 0 to 1.
 * @example const { frames, descriptors } = covdet(image, { method: "hessian", affine: true, descriptor: "sift" });
 */
export function covdet(
  image: Image,
  options: CovdetOptions & { descriptor: "sift" | "patch" },
): DescribedCovdetResult;
/** Finds frames, and describes them only if `descriptor` is set. */
export function covdet(image: Image, options?: CovdetOptions): CovdetResult;
export function covdet(image: Image, options: CovdetOptions = {}): CovdetResult {
  checkSynchronous("covdet", options);
  const plan = planCovdet(image, options);
  return kernel.run(plan.job, (arena) => runStages(arena, plan));
}

/**
 * `covdet` on one worker, with the same result.
 * @example const { frames } = await covdetAsync(image, { affine: true, signal });
 */
export function covdetAsync(
  image: Image,
  options: CovdetAsyncOptions & { descriptor: "sift" | "patch" },
): Promise<DescribedCovdetResult>;
/** Finds frames on one worker, and describes them only if `descriptor` is set. */
export function covdetAsync(image: Image, options?: CovdetAsyncOptions): Promise<CovdetResult>;
export async function covdetAsync(image: Image, options: CovdetAsyncOptions = {}): Promise<CovdetResult> {
  const plan = planCovdet(image, options, ASYNC_OPTION_NAMES);
  return adopted(await onWorker({ ...WORKERS, kernel, job: plan.job }, options, "detect", [plan]));
}

/**
 * The square patch of each frame, row by row, with the frame's shape and rotation undone. Beyond the image, its edge repeats.
 * @example const patches = covdetPatches(image, frames, { extent: 4, smoothing: 0.5 });
 */
export function covdetPatches(
  image: Image,
  frames: FramesLike,
  options: PatchOptions = {},
): Matrix<Float32Array<ArrayBuffer>> {
  const checked = checkImage("image", image);
  const given = readFrames(frames);
  checkOptionNames(options, ["resolution", "extent", "smoothing", "method", "firstOctave"]);
  const geometry = {
    resolution: integerOption("resolution", options.resolution ?? DEFAULT_PATCH.resolution, 1, 255),
    extent: numberOption("extent", options.extent ?? DEFAULT_PATCH.extent, 1 / MAX_EXTENT, MAX_EXTENT),
    smoothing: numberOption("smoothing", options.smoothing ?? DEFAULT_PATCH.smoothing, 0),
  };
  const plan = { ...readOctaves(checked, options, true), needsPatches: true };
  return kernel.run(`covdetPatches on ${checked.width} × ${checked.height} pixels`, (arena) =>
    patchesOf(arena, buildScaleSpace(arena, checked, plan), given, geometry),
  );
}
