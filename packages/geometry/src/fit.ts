import { choiceOption } from "@vl/core/authoring";
import { isSupported, type Support } from "./chance";
import { fitOf, planFit, poolOf, putMatches, RESAMPLING_ROUNDS, settle } from "./estimate";
import { planarKernel, searchPlanar } from "./generated/kernel";
import { product, transformOf } from "./matrix";
import { type Problem, scalingOf, unscalingOf } from "./problem";
import type { Fit, FitOptions, PlanarModel, Points, Transform } from "./types";

const MODELS: readonly PlanarModel[] = ["similarity", "affine", "homography"];

function inPixels(problem: Problem, model: Support["model"]): Transform {
  return transformOf(product(unscalingOf(problem.to), product(model, scalingOf(problem.from))));
}

function fitPlanar(from: Points, to: Points, options: FitOptions, sampleSize: number): Fit | null {
  const plan = planFit(from, to, options, sampleSize);
  if (!plan) return null;
  const { problem, most, surprise } = plan;
  return planarKernel.run(`Fitting ${problem.count} matches`, (arena) => {
    const job = putMatches(arena, plan)(sampleSize, problem.threshold);
    searchPlanar(arena, {
      job: job.job,
      most,
      surprise,
      ...poolOf(arena, job, problem.count),
      rounds: RESAMPLING_ROUNDS,
    });
    const support = settle(arena, problem, job, arena.exports.polishPlanar);
    return isSupported(problem, support) ? fitOf(problem, support, inPixels(problem, support.model)) : null;
  });
}

/**
 * The homography that takes most of `from` to `to`, whatever wrong matches there are; or null if none has more
 * support than chance gives.
 * @example const fit = fitHomography(a.frames, b.frames, { pairs: matchDescriptors(a.descriptors, b.descriptors).pairs });
 */
export function fitHomography(from: Points, to: Points, options: FitOptions = {}): Fit | null {
  return fitPlanar(from, to, options, 4);
}

/** The same for an affine map. */
export function fitAffine(from: Points, to: Points, options: FitOptions = {}): Fit | null {
  return fitPlanar(from, to, options, 3);
}

/** Fits a similarity (rotation, uniform scale and translation) to matches by RANSAC. */
export function fitSimilarity(from: Points, to: Points, options: FitOptions = {}): Fit | null {
  return fitPlanar(from, to, options, 2);
}

/**
 * The least-squares transform through points that are all trusted, such as a page's four corners; or null if they
 * leave it open.
 */
export function solveTransform(
  from: Points,
  to: Points,
  model: PlanarModel = "homography",
): Transform | null {
  const sampleSize = MODELS.indexOf(choiceOption("model", model, MODELS)) + 2;
  const plan = planFit(from, to, {}, sampleSize, sampleSize);
  if (!plan) return null;
  const { problem } = plan;
  return planarKernel.run(`Fitting ${problem.count} matches`, (arena) => {
    // So wide that every match has its full weight.
    const reach = 1e4;
    const made = putMatches(arena, plan)(sampleSize, reach);
    const { job, best } = made;
    poolOf(arena, made, problem.count);
    searchPlanar(arena, { job, most: 200, surprise: 20, pool: 0, poolCount: 0, rounds: 0 });
    const counts = [0, reach, reach, reach, reach].map((each) => arena.exports.polishPlanar(job, each));
    return counts[4] > 0 ? inPixels(problem, arena.view(Float64Array, best, 9)) : null;
  });
}
