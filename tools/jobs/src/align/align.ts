import type { Image, Matrix, Progress, RandomOptions } from "@vl/core";
import {
  allocateCopy,
  callbackOption,
  checkImage,
  checkOptionNames,
  choiceOption,
  integerOption,
  lengthOf,
  log,
  randomOption,
} from "@vl/core/authoring";
import {
  composeTransforms,
  fitAffine,
  fitHomography,
  fitSimilarity,
  type PlanarModel,
  type Transform,
  transformPoints,
} from "@vl/geometry";
import { type Gray, scaling, workingImage } from "../working-image";
import {
  type Match,
  mappedBack,
  matchesAmongRepeats,
  plainMatches,
  regionFeatures,
  siftFeatures,
  tiltedFeatures,
} from "./features";
import { refineMatches } from "./refine";
import { commonViews } from "./views";

export interface AlignOptions extends RandomOptions {
  /** Default `"homography"`, which suits any flat thing, and any scene from a camera that only turned. */
  model?: PlanarModel;
  /** Features are found on copies reduced to this size. Default 1,024. */
  maxSide?: number;
  /** Counts the kinds of features that have been tried; it ends early when one succeeds. */
  onProgress?: (progress: Progress) => void;
}

export interface Alignment {
  /** From the moving image to the fixed one, in their full-size pixels. */
  matrix: Transform;
  /** The inliers: x and y in the moving image, then in the fixed one. */
  matches: Matrix<Float64Array<ArrayBuffer>>;
  /** The root of their mean squared error, in pixels of the fixed image. */
  error: number;
}

interface Found {
  matrix: Transform;
  matches: Match[];
  error: number;
}

type Fitter = (matches: Match[], threshold?: number) => Found | undefined;

const FITS = { homography: fitHomography, affine: fitAffine, similarity: fitSimilarity };
const TILTS = [2, 4, 8];
// A model with this many distinct inliers from plain SIFT stands as it is. Any other must be confirmed by at least
// the second number, and one with fewer than the third is kept only if costlier features do no better.
const PLENTY = 150;
const LEAST_CONFIRMING = 15;
const WELL_CONFIRMED = 40;
const SMALL_VIEW_PIXELS = 6e5;
const AGREEING_PIXELS = 8;
const CLEAREST = [400, 150, 50];
const MOST_REFINED = 400;

function distinctCount({ matches }: Found): number {
  const countOf = (side: number): number =>
    new Set(matches.map((match) => `${match[side] >> 2} ${match[side + 1] >> 2}`)).size;
  return Math.min(countOf(0), countOf(2));
}

/** The matches from each kind of features in turn, the cheapest first (Mishkin et al. 2015). */
function* attempts(moving: Gray, fixed: Gray): Generator<Match[]> {
  const [movingViews, fixedViews] = [[siftFeatures(moving)], [siftFeatures(fixed)]];
  const plain = plainMatches(movingViews[0], fixedViews[0]);
  yield plain;
  const regions = matchesAmongRepeats([regionFeatures(moving)], [regionFeatures(fixed)]);
  yield [...regions, ...plain];
  yield plainMatches(siftFeatures(moving, true), siftFeatures(fixed, true));
  for (const tilt of TILTS) {
    movingViews.push(...tiltedFeatures(moving, tilt));
    fixedViews.push(...tiltedFeatures(fixed, tilt));
    const tilted = matchesAmongRepeats(movingViews, fixedViews);
    yield [...tilted, ...regions];
  }
}

/** Matches again with the moving image laid over the fixed one. A right model gains matches by it, and a wrong one loses them. */
function confirm(moving: Gray, fixed: Gray, { matrix, matches }: Found, fit: Fitter): Found | undefined {
  const [x, y] = [0, 1].map((axis) => matches.reduce((sum, match) => sum + match[axis], 0) / matches.length);
  const views = commonViews(moving, fixed, matrix, x, y);
  const doubles = matches.length < PLENTY && views[1].image.data.length < SMALL_VIEW_PIXELS;
  const [from, to] = views.map(({ image, toView }, side) =>
    mappedBack(siftFeatures(image, doubles), toView, side ? fixed : moving),
  );
  const fresh = fit(plainMatches(from, to));
  if (!fresh || distinctCount(fresh) >= WELL_CONFIRMED) return fresh;
  // Too few to stand alone: they must lie where the first model said, and are then counted with its own.
  const agreeing = errorsOf(matrix, fresh.matches).filter((error) => error < AGREEING_PIXELS).length;
  return agreeing > fresh.matches.length / 2 ? fit([...fresh.matches, ...matches]) : undefined;
}

function search(moving: Gray, fixed: Gray, fit: Fitter, advance: (done: number) => void): Found | undefined {
  let best: Found | undefined;
  let done = 0;
  for (const matches of attempts(moving, fixed)) {
    // Right matches may be too rare to sample among all, and less so among the clearest.
    let found = [Infinity, ...CLEAREST.filter((count) => count < matches.length)].reduce<Found | undefined>(
      (first, count) => first ?? fit(matches.slice(0, count)),
      undefined,
    );
    log(
      "info",
      () =>
        `alignImages: attempt ${done + 1} gives ${matches.length} matches, of which ${found?.matches.length ?? 0} agree`,
    );
    if (found && done === 0 && distinctCount(found) >= PLENTY) return found;
    // The first round often reaches only a part of the overlap, and the second the rest.
    for (let round = 0; found && round < 2 && (round === 0 || distinctCount(found) < PLENTY); round++)
      found = confirm(moving, fixed, found, fit);
    log("info", () => `alignImages: laid over each other, ${found?.matches.length ?? 0} agree`);
    if (found && distinctCount(found) >= Math.max(LEAST_CONFIRMING, best ? distinctCount(best) : 0))
      best = found;
    if (best && distinctCount(best) >= WELL_CONFIRMED) break;
    advance(++done);
  }
  return best;
}

function mappedMatches(matches: Match[], from: Transform, to: Transform): Match[] {
  const [a, b] = [
    transformPoints(from, matches),
    transformPoints(
      to,
      matches.map((match) => match.slice(2)),
    ),
  ];
  return matches.map((_, row) => [
    a.data[2 * row],
    a.data[2 * row + 1],
    b.data[2 * row],
    b.data[2 * row + 1],
  ]);
}

function errorsOf(matrix: Transform, matches: Match[]): number[] {
  const { data } = transformPoints(matrix, matches);
  return matches.map(([, , x, y], row) => lengthOf(data[2 * row] - x, data[2 * row + 1] - y));
}

function rootMeanSquare(errors: number[]): number {
  return Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
}

/**
 * The transform that lays one photo over another of the same thing, or null if they show different things.
 * @example const alignment = alignImages(snapshot, reference);
 */
export function alignImages(moving: Image, fixed: Image, options: AlignOptions = {}): Alignment | null {
  const [from, to] = [checkImage("moving", moving), checkImage("fixed", fixed)];
  checkOptionNames(options, ["model", "maxSide", "seed", "random", "onProgress"]);
  const { model = "homography", maxSide = 1024 } = options;
  const fitModel = FITS[choiceOption<PlanarModel>("model", model, ["homography", "affine", "similarity"])];
  integerOption("maxSide", maxSide, 32, Infinity);
  const random = randomOption(options);
  const onProgress = callbackOption("onProgress", options.onProgress);
  const fit: Fitter = (matches, threshold) => {
    const found = fitModel(
      matches,
      matches.map((match) => match.slice(2)),
      { threshold, random, maxIterations: 50000 },
    );
    return found ? { ...found, matches: Array.from(found.inliers, (row) => matches[row]) } : undefined;
  };
  const total = 3 + TILTS.length;
  const [small, smallFixed] = [workingImage("moving", from, maxSide), workingImage("fixed", to, maxSide)];
  const found = search(small, smallFixed, fit, (done) => onProgress?.({ done, total }));
  if (!found) return null;

  const [grow, growFixed] = [scaling(small, from), scaling(smallFixed, to)];
  const matches = mappedMatches(found.matches, grow, growFixed);
  const coarse = composeTransforms(scaling(from, small), found.matrix, growFixed);
  const threshold = 3 * growFixed.data[0];
  const step = Math.ceil(matches.length / MOST_REFINED);
  const fine = fit(
    refineMatches(
      from,
      to,
      coarse,
      matches.filter((_, row) => row % step === 0),
    ),
    threshold,
  );
  // Patches fail on blur and on changes of light, and what is left of them may cover only a corner.
  const isBetter =
    fine &&
    rootMeanSquare(errorsOf(fine.matrix, matches)) < 1.25 * rootMeanSquare(errorsOf(coarse, matches)) &&
    fine.matches.length >= LEAST_CONFIRMING;
  const matrix = isBetter ? fine.matrix : coarse;
  const errors = errorsOf(matrix, matches);
  const inliers = matches.filter((_, row) => errors[row] <= threshold);
  onProgress?.({ done: total, total });
  return {
    matrix,
    matches: { data: allocateCopy(Float64Array, inliers.flat()), rows: inliers.length, cols: 4 },
    error: rootMeanSquare(errors.filter((error) => error <= threshold)),
  };
}
