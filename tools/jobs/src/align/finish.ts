// From a model between the working copies to the result at full size.
import type { Image } from "@vl/core";
import { allocateCopy } from "@vl/core/authoring";
import { composeTransforms } from "@vl/geometry";
import { type Size, scaling } from "../working-image";
import type { Verified } from "./judge";
import { type FitSettings, fitModel, inliersOf, mapMatches, matchTable, rmsError } from "./matches";
import { mapPoint } from "./points";
import { refineMatches } from "./refine";
import type { Alignment } from "./types";

const MOST_REFINED = 400;
const LEAST_REFINED = 15;
// In pixels of the fixed image's working copy.
const INLIER_PIXELS = 3;

/** An image, and the size of its working copy. */
export interface Original {
  image: Required<Image>;
  working: Size;
}

export function finishAlignment(
  moving: Original,
  fixed: Original,
  found: Verified,
  settings: FitSettings,
): Required<Alignment> {
  const growFixed = scaling(fixed.working, fixed.image);
  const matches = mapMatches(found.matches, scaling(moving.working, moving.image), growFixed);
  const coarse = composeTransforms(scaling(moving.image, moving.working), found.matrix, growFixed);
  const threshold = INLIER_PIXELS * growFixed.data[0];
  const step = Math.ceil(matches.length / MOST_REFINED);
  const sample = matches.filter((_, row) => row % step === 0);
  const fine = fitModel(refineMatches(moving.image, fixed.image, coarse, sample), settings, threshold);
  // Patches fail on blur and on changes of light, and what is left of them may cover only a corner.
  const isBetter =
    fine &&
    fine.matches.length >= LEAST_REFINED &&
    (fine.matches.length > sample.length / 2 ||
      rmsError(fine.matrix, matches) < 1.25 * rmsError(coarse, matches));
  const matrix = isBetter ? fine.matrix : coarse;
  const inliers = inliersOf(matrix, matches, threshold);
  const places = found.disagreements.map((place) => mapPoint(growFixed, place)).flatMap(({ x, y }) => [x, y]);
  return {
    matrix,
    matches: { data: allocateCopy(Float64Array, matchTable(inliers)), rows: inliers.length, cols: 4 },
    error: rmsError(matrix, inliers),
    agreement: found.agreement,
    disagreements: { data: allocateCopy(Float64Array, places), rows: places.length / 2, cols: 2 },
  };
}
