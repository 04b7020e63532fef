import { allocateCopy, lengthOf } from "@vl/core/authoring";
import { isSupported } from "./chance";
import {
  fitOf,
  type Job,
  type Plan,
  planFit,
  poolOf,
  putMatches,
  RESAMPLING_ROUNDS,
  settle,
} from "./estimate";
import { type EpipolarKernelArena, epipolarKernel, searchEpipolar, searchPlanar } from "./generated/kernel";
import { product } from "./matrix";
import { indicesWhere, scalingOf } from "./problem";
import type { Fit, FitOptions, Points } from "./types";

const PLANE_SAMPLES = 24;
const PARALLAX_SAMPLES = 300;
// A plane's transfer error is about this many times Sampson's distance.
const PLANE_THRESHOLDS = 3;

/**
 * A sample that lies mostly on one plane fits that whole plane, whatever else it holds. If the best model's inliers
 * are such, this looks for the rest of the scene by its parallax (Chum et al. 2005).
 */
function searchBesidePlane(
  arena: EpipolarKernelArena,
  { problem, most, surprise }: Plan,
  epipolar: Job,
  plane: Job,
): void {
  const support = arena.exports.polishEpipolar(epipolar.job, 0);
  searchPlanar(arena, {
    job: plane.job,
    most: PLANE_SAMPLES,
    surprise,
    pool: epipolar.inliers,
    poolCount: support,
    rounds: 0,
  });
  const known = arena.exports.polishPlanar(plane.job, 0);
  const errors = arena.view(Float64Array, plane.errors, problem.count);
  const beside = indicesWhere(
    problem.count,
    (match) => !(errors[match] < (2 * PLANE_THRESHOLDS * problem.threshold) ** 2),
  );
  const samples = known > support / 2 && beside.length >= 2 ? Math.min(most, PARALLAX_SAMPLES) : 0;
  searchEpipolar(arena, {
    job: epipolar.job,
    most: samples,
    surprise,
    pool: arena.put(beside),
    poolCount: beside.length,
    plane: plane.best,
    known,
    rounds: 2 * RESAMPLING_ROUNDS,
  });
}

/**
 * The fundamental matrix of two views of a still scene, for which toᵀ · matrix · from ≈ 0; or null if none has more
 * support than chance gives. It has rank 2 and unit length.
 */
export function fitFundamental(from: Points, to: Points, options: FitOptions = {}): Fit | null {
  const plan = planFit(from, to, options, 7);
  if (!plan) return null;
  const { problem, most, surprise } = plan;
  return epipolarKernel.run(`Fitting ${problem.count} matches`, (arena) => {
    const newJob = putMatches(arena, plan);
    const job = newJob(7, problem.threshold);
    searchEpipolar(arena, {
      job: job.job,
      most,
      surprise,
      ...poolOf(arena, job, problem.count),
      plane: 0,
      known: 0,
      rounds: 0,
    });
    searchBesidePlane(arena, plan, job, newJob(4, PLANE_THRESHOLDS * problem.threshold));
    const support = settle(arena, problem, job, arena.exports.polishEpipolar);
    if (!isSupported(problem, support)) return null;
    const [scale, , x, , , y] = scalingOf(problem.to);
    const cells = product(
      [scale, 0, 0, 0, scale, 0, x, y, 1],
      product(support.model, scalingOf(problem.from)),
    );
    const length = lengthOf(...cells);
    return fitOf(problem, support, {
      data: allocateCopy(
        Float64Array,
        cells.map((cell) => cell / length),
      ),
      rows: 3,
      cols: 3,
    });
  });
}
