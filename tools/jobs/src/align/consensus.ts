// Models from matches of affine features. One such match is a rough model, which tells where its neighbours' should
// lie, so a few right matches are found among hundreds of wrong ones.
import { lengthOf } from "@vl/core/authoring";
import { composeTransforms, invertTransform, solveTransform, type Transform } from "@vl/geometry";
import { centreOf, type Shape } from "./affine";
import type { AffineMatch } from "./affine-matches";
import { better, type Verified, verify } from "./judge";
import { distinctCount, type FitSettings, fitModel, inliersOf, type Match, type Model } from "./matches";
import { distance, mapPoint, type Point } from "./points";
import { commonSqueeze, type Pair } from "./views";

const SEEDS = 150;
/** How much two matches' shapes may differ, and how far one may lie from where the other says, for its distance. */
const SHAPE_TOLERANCE = 0.5;
const PLACE_TOLERANCE = 0.3;
const INLIER_PIXELS = 3;
const JOINING_PIXELS = 4.5;
const CENTRE = 2;
const ITERATIONS = 200;
const LEAST_COMPATIBLE = 4;
const LEAST_MATCHES = 7;
const LEAST_FOR_PERSPECTIVE = 8;
const MOST_VERIFIED = 5;

interface Candidate extends Model {
  sources: AffineMatch[];
  /** Of distinct matches. */
  count: number;
}

/** A column of a shape, in the coordinates in which `frame` is the unit circle. The third is the shape's centre. */
function relativeColumn(frame: Shape, shape: Shape, column: number): Point {
  const x = column === CENTRE ? shape[2] - frame[2] : shape[column];
  const y = column === CENTRE ? shape[5] - frame[5] : shape[3 + column];
  const determinant = frame[0] * frame[4] - frame[1] * frame[3];
  return { x: (frame[4] * x - frame[1] * y) / determinant, y: (frame[0] * y - frame[3] * x) / determinant };
}

/** How far a column of `other` differs between the two images, as seen from `seed`, and how long it is. */
function mismatchOf(seed: AffineMatch, other: AffineMatch, column: number): { gap: number; length: number } {
  const inMoving = relativeColumn(seed.moving, other.moving, column);
  const inFixed = relativeColumn(seed.fixed, other.fixed, column);
  return {
    gap: distance(inMoving, inFixed),
    length: lengthOf(inMoving.x + inFixed.x, inMoving.y + inFixed.y) / 2,
  };
}

function areCompatible(seed: AffineMatch, other: AffineMatch): boolean {
  const place = mismatchOf(seed, other, CENTRE);
  if (!(place.gap <= PLACE_TOLERANCE * place.length + 1)) return false;
  const first = mismatchOf(seed, other, 0);
  const second = mismatchOf(seed, other, 1);
  return lengthOf(first.gap, second.gap) <= SHAPE_TOLERANCE * lengthOf(first.length, second.length);
}

function centresOf({ moving, fixed }: AffineMatch): Match {
  return { moving: centreOf(moving), fixed: centreOf(fixed) };
}

function leastSquares(matches: Match[], { model }: FitSettings): Model | undefined {
  const kind = model === "homography" && distinctCount(matches) < LEAST_FOR_PERSPECTIVE ? "affine" : model;
  const from = matches.map(({ moving }) => [moving.x, moving.y]);
  const to = matches.map(({ fixed }) => [fixed.x, fixed.y]);
  const matrix = solveTransform(from, to, kind);
  return matrix ? { matrix, matches } : undefined;
}

function transformOf(shape: Shape): Transform {
  return { data: Float64Array.of(...shape, 0, 0, 1), rows: 3, cols: 3 };
}

/** The model of the matches that are compatible with a seed, with all the others that it then explains. */
function modelAround(
  seed: AffineMatch,
  matches: AffineMatch[],
  settings: FitSettings,
): Candidate | undefined {
  const rows = [...matches.keys()].filter((row) => areCompatible(seed, matches[row]));
  if (rows.length < LEAST_COMPATIBLE) return undefined;
  const rough = composeTransforms(invertTransform(transformOf(seed.moving)), transformOf(seed.fixed));
  const squeeze = commonSqueeze(rough, centreOf(seed.moving));
  if (!squeeze) return undefined;
  // A match is only as exact as the coarser image along each direction, so errors are measured at that resolution.
  const all = matches.map(({ moving, fixed }) => ({
    moving: centreOf(moving),
    fixed: mapPoint(squeeze, centreOf(fixed)),
  }));
  const group = rows.map((row) => all[row]);
  let model = fitModel(group, settings, INLIER_PIXELS, ITERATIONS) ?? leastSquares(group, settings);
  for (let round = 0; model && round < 2; round++)
    model = leastSquares(inliersOf(model.matrix, all, JOINING_PIXELS), settings);
  if (!model || distinctCount(model.matches) < LEAST_MATCHES) return undefined;
  const inliers = new Set(model.matches);
  const sources = matches.filter((_, row) => inliers.has(all[row]));
  const matrix = composeTransforms(model.matrix, invertTransform(squeeze));
  return { matrix, matches: sources.map(centresOf), sources, count: distinctCount(model.matches) };
}

/** The best model among the matches, of which the clearest come first. */
export function verifyConsensus(
  pair: Pair,
  matches: AffineMatch[],
  settings: FitSettings,
): Verified | undefined {
  const models = matches.slice(0, SEEDS).flatMap((seed) => modelAround(seed, matches, settings) ?? []);
  models.sort((a, b) => b.count - a.count);
  const tried = new Set<AffineMatch>();
  let verifications = 0;
  let best: Verified | undefined;
  for (const model of models) {
    if (model.sources.filter((match) => tried.has(match)).length > 0.7 * model.matches.length) continue;
    for (const match of model.sources) tried.add(match);
    best = better(best, verify(pair, model, settings));
    if (best?.isCertain || ++verifications === MOST_VERIFIED) break;
  }
  return best;
}
