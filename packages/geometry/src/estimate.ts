// What all robust fits share.
import type { Random } from "@vl/core";
import {
  allocate,
  checkOptionNames,
  integerOption,
  numberOption,
  positiveOption,
  randomOption,
} from "@vl/core/authoring";
import { type Support, sortedErrors } from "./chance";
import { newJob, type PlanarKernelArena } from "./generated/kernel";
import { readMatches } from "./points";
import { type Problem, poseProblem } from "./problem";
import type { Fit, FitOptions, Points, Transform } from "./types";

export interface Plan {
  problem: Problem;
  most: number;
  /** −ln(1 − confidence). */
  surprise: number;
  random: Random;
}

/** A job in the kernel, and the addresses that it works on. */
export interface Job {
  job: number;
  sampleSize: number;
  ids: number;
  best: number;
  errors: number;
  inliers: number;
}

// From this many on, the model is so near its best already that one step takes it there.
const MANY_INLIERS = 100;
const BLOCK = 16;
export const RESAMPLING_ROUNDS = 4;

/** Nothing if there can be no model. */
export function planFit(
  from: Points,
  to: Points,
  options: FitOptions,
  sampleSize: number,
  least: number = sampleSize + 1,
): Plan | undefined {
  checkOptionNames(options, ["pairs", "threshold", "confidence", "maxIterations", "seed", "random"]);
  const { threshold = sampleSize < 7 ? 3 : 1, confidence = 0.999, maxIterations = 10000 } = options;
  const matches = readMatches(from, to, options.pairs);
  const surprise = -Math.log(1 - numberOption("confidence", confidence, 0, 1));
  const most = integerOption("maxIterations", maxIterations, 1);
  const random = randomOption(options);
  positiveOption("threshold", threshold);
  const problem =
    matches.length < 4 * least ? undefined : poseProblem(matches, threshold, sampleSize === 7, random);
  return problem && { problem, most, surprise, random };
}

/** Gives a function that makes a job on the plan's matches. */
export function putMatches(
  arena: PlanarKernelArena,
  { problem, random }: Plan,
): (sampleSize: number, threshold: number) => Job {
  const { count, matches } = problem;
  const padded = Math.ceil(count / BLOCK) * BLOCK;
  const points = arena.reserve(32 * padded);
  arena
    .view(Float64Array, points, 4 * padded)
    .fill(Number.NaN, 4 * count)
    .set(matches);
  arena.exports.pairUp(points, padded);
  const ids = arena.reserve(12 * count);
  return (sampleSize, threshold) => {
    const places = {
      ids,
      best: arena.put(new Float64Array(9).fill(Number.NaN)),
      errors: arena.reserve(8 * padded),
      inliers: arena.reserve(4 * count),
    };
    return {
      ...places,
      sampleSize,
      job: newJob(arena, { ...places, points, count, sampleSize, threshold, seed: random.uint32() }),
    };
  };
}

/** Readies the first job on some matches, and gives the likely ones among them. */
export function poolOf(
  arena: PlanarKernelArena,
  { job }: Job,
  count: number,
): { pool: number; poolCount: number } {
  const pool = arena.reserve(4 * count);
  return { pool, poolCount: arena.exports.findNeighbours(job, pool) };
}

/** Refits the best model to all its inliers. How far their weights reach follows from how well they fit. */
export function settle(
  arena: PlanarKernelArena,
  { count, threshold }: Problem,
  job: Job,
  polish: (job: number, reach: number) => number,
): Support {
  const { sampleSize } = job;
  const errors = arena.view(Float64Array, job.errors, count);
  let inliers = arena.view(Uint32Array, job.inliers, polish(job.job, 0));
  for (let round = 0; round < (inliers.length < MANY_INLIERS ? 2 : 1); round++) {
    const sample = sortedErrors(errors, inliers.subarray(0, 32));
    const typical = Math.sqrt(sample[Math.min(sample.length - 1, (sample.length + sampleSize) >> 1)] ?? 0);
    const reach = Math.max(1e-9, Math.min(3 * threshold, (sampleSize < 7 ? 6 : 8) * typical));
    inliers = arena.view(Uint32Array, job.inliers, polish(job.job, reach));
  }
  return {
    model: arena.view(Float64Array, job.best, 9),
    sampleSize,
    errors,
    inliers,
    ids: arena.view(Uint32Array, job.ids, 2 * count),
  };
}

export function fitOf({ count, order, to, threshold }: Problem, { errors }: Support, matrix: Transform): Fit {
  const isInlier = new Uint8Array(count);
  let found = 0;
  let sum = 0;
  for (let match = 0; match < count; match++) {
    if (!(errors[match] <= threshold ** 2)) continue;
    isInlier[order[match]] = 1;
    sum += errors[match];
    found++;
  }
  const inliers = allocate(Uint32Array, found);
  for (let match = 0, at = 0; at < found; match++) if (isInlier[match]) inliers[at++] = match;
  return { matrix, inliers, error: Math.sqrt(sum / found) / to.scale };
}
