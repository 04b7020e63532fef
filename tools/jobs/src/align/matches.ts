// Matched points, and the models that fit them.
import { lengthOf } from "@vl/core/authoring";
import { fitAffine, fitHomography, fitSimilarity, type PlanarModel, type Transform } from "@vl/geometry";
import { mapPoint, type Point } from "./points";

export interface Match {
  moving: Point;
  fixed: Point;
}

/** A transform from the moving image to the fixed one, and its inliers. */
export interface Model {
  matrix: Transform;
  matches: Match[];
}

export interface FitSettings {
  model: PlanarModel;
  seed: number;
}

const FITS = { homography: fitHomography, affine: fitAffine, similarity: fitSimilarity };
// Points within a square of this side count as one.
const SAME_PLACE_PIXELS = 4;

/** A row for each: x and y in the moving image, then in the fixed one. */
export function matchTable(matches: Match[]): Float64Array<ArrayBuffer> {
  const table = new Float64Array(4 * matches.length);
  for (const [row, { moving, fixed }] of matches.entries())
    table.set([moving.x, moving.y, fixed.x, fixed.y], 4 * row);
  return table;
}

/** By RANSAC. Nothing if no model has more inliers than chance gives. */
export function fitModel(
  matches: Match[],
  { model, seed }: FitSettings,
  threshold = 3,
  maxIterations = 50000,
): Model | undefined {
  const from = matches.map(({ moving }) => [moving.x, moving.y]);
  const to = matches.map(({ fixed }) => [fixed.x, fixed.y]);
  const fit = FITS[model](from, to, { threshold, seed, maxIterations });
  return fit ? { matrix: fit.matrix, matches: Array.from(fit.inliers, (row) => matches[row]) } : undefined;
}

/** In pixels of the fixed image. */
export function errorOf(matrix: Transform, { moving, fixed }: Match): number {
  const { x, y } = mapPoint(matrix, moving);
  return lengthOf(x - fixed.x, y - fixed.y);
}

export function rmsError(matrix: Transform, matches: Match[]): number {
  return Math.sqrt(matches.reduce((sum, match) => sum + errorOf(matrix, match) ** 2, 0) / matches.length);
}

export function inliersOf(matrix: Transform, matches: Match[], threshold: number): Match[] {
  return matches.filter((match) => errorOf(matrix, match) <= threshold);
}

/** The matches with each side's points taken through a transform. */
export function mapMatches(matches: Match[], forMoving: Transform, forFixed: Transform): Match[] {
  return matches.map(({ moving, fixed }) => ({
    moving: mapPoint(forMoving, moving),
    fixed: mapPoint(forFixed, fixed),
  }));
}

/** How many matches there are, when those that share a place in either image count once. */
export function distinctCount(matches: Match[]): number {
  const keyOf = ({ x, y }: Point): number =>
    Math.floor(y / SAME_PLACE_PIXELS) * 2 ** 20 + Math.floor(x / SAME_PLACE_PIXELS);
  const inMoving = new Set(matches.map(({ moving }) => keyOf(moving)));
  const inFixed = new Set(matches.map(({ fixed }) => keyOf(fixed)));
  return Math.min(inMoving.size, inFixed.size);
}
