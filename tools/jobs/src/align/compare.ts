// Lays one image over the other by a model, and sees where their structure agrees.
import { lengthOf } from "@vl/core/authoring";
import { composeTransforms, invertTransform, type Transform } from "@vl/geometry";
import { compareStructure, type Template } from "@vl/geometry/internal";
import { isMasked } from "./mask";
import { type FitSettings, fitModel, type Match, type Model, mapMatches } from "./matches";
import { centroid, distance, mapPoint, type Point } from "./points";
import { coveredBy } from "./regions";
import { chanceEvidence, type Probe } from "./verdict";
import { type CommonViews, commonViews, type Pair } from "./views";

export interface Comparison {
  matrix: Transform;
  views: CommonViews;
  templates: Template[];
  probes: Probe[];
  /** The mean evidence of the probes. */
  score: number;
}

const VIEW_PIXELS = 420 ** 2;
const MARGIN_PIXELS = 4;
const LEAST_ENERGY = 0.08;
// These two are in pixels of the views.
const TOLERANCE = 2.5;
const FIT_THRESHOLD = 2;
const FIT_ITERATIONS = 500;
// How far a peak's correlation must pass its rival's: to be fitted to, and to be full evidence.
const LEAST_LEAD = 0.02;
const FULL_LEAD = 0.1;
// A template on a straight edge fits about equally well all along it. It agrees if it fits this well in place.
const RIDGE_SHARE = 0.93;
const RIDGE_CORRELATION = 0.5;
/** A refit is worth comparing if it has this many inliers, as a share of the evidence that would verify it. */
const LEAST_PROMISE = 0.5;
const MOST_ROUNDS = 8;
// A refit replaces the model if it changes the score by these factors. The score hardly sees errors of under a pixel,
// which a refit mends in a rough model, and may add to one from many features.
const GAIN_OVER_PRECISE = 1.02;
const GAIN_OVER_ROUGH = 0.95;
/** A refit that raises the score by this factor earns another round. */
const PROMISING_GAIN = 1.08;

function hasTextureInBoth({ firstEnergy, secondEnergy }: Template): boolean {
  return Math.min(firstEnergy, secondEnergy) >= LEAST_ENERGY;
}

function probeOf(template: Template): Probe {
  const { x, y, shiftX, shiftY, peak, rival, unshifted } = template;
  const textures =
    Number(template.firstEnergy >= LEAST_ENERGY) + Number(template.secondEnergy >= LEAST_ENERGY);
  const isInPlace = hasTextureInBoth(template) && lengthOf(shiftX, shiftY) <= TOLERANCE;
  const isOnRidge =
    hasTextureInBoth(template) && unshifted >= Math.max(RIDGE_CORRELATION, RIDGE_SHARE * peak);
  return {
    x,
    y,
    textures,
    agrees: isInPlace || isOnRidge,
    evidence: isInPlace ? Math.min(1, (peak - rival) / FULL_LEAD) : 0,
  };
}

function offOverlay({ moving, fixed, overlay }: Pair, views: CommonViews, templates: Template[]): Template[] {
  if (!overlay) return templates;
  const toMoving = invertTransform(views.moving.toView);
  const toFixed = invertTransform(views.fixed.toView);
  return templates.filter(
    (each) =>
      !isMasked(overlay, moving, mapPoint(toMoving, each)) &&
      !isMasked(overlay, fixed, mapPoint(toFixed, each)),
  );
}

/** Over the whole overlap, or over the part of it `within` a convex polygon of the fixed image. Nothing if that is empty. */
export function compare(pair: Pair, { matrix, matches }: Model, within?: Point[]): Comparison | undefined {
  const anchor = centroid(matches.map(({ moving }) => moving));
  const views = commonViews(pair, matrix, anchor, VIEW_PIXELS, within);
  if (!views) return undefined;
  const region = [
    ...coveredBy(pair.moving, views.moving.toView, views.centre, MARGIN_PIXELS),
    ...coveredBy(pair.fixed, views.fixed.toView, views.centre, MARGIN_PIXELS),
  ];
  const templates = offOverlay(pair, views, compareStructure(views.moving.image, views.fixed.image, region));
  if (templates.length === 0) return undefined;
  const probes = templates.map(probeOf);
  const score = probes.reduce((sum, { evidence }) => sum + evidence, 0) / probes.length;
  return { matrix, views, templates, probes, score };
}

/** Each distinct peak as a match between the views. */
function peaksOf({ templates }: Comparison): Match[] {
  return templates
    .filter((template) => hasTextureInBoth(template) && template.peak - template.rival > LEAST_LEAD)
    .map(({ x, y, shiftX, shiftY }) => ({ moving: { x, y }, fixed: { x: x + shiftX, y: y + shiftY } }));
}

function inImages({ views }: Comparison, matches: Match[]): Match[] {
  return mapMatches(matches, invertTransform(views.moving.toView), invertTransform(views.fixed.toView));
}

/** The templates whose peaks lie where the model says, as matches between the images. */
export function agreeingMatches(comparison: Comparison): Match[] {
  return inImages(
    comparison,
    peaksOf(comparison).filter(({ moving, fixed }) => distance(moving, fixed) <= TOLERANCE),
  );
}

/** The places in the fixed image where both images have texture, and it differs. */
export function disagreementsOf({ probes, views }: Comparison): Point[] {
  const toFixed = invertTransform(views.fixed.toView);
  return probes
    .filter(({ textures, agrees }) => textures === 2 && !agrees)
    .map((probe) => mapPoint(toFixed, probe));
}

function refit(comparison: Comparison, settings: FitSettings): Model | undefined {
  const { moving, fixed } = comparison.views;
  const found = fitModel(peaksOf(comparison), settings, FIT_THRESHOLD, FIT_ITERATIONS);
  if (!found) return undefined;
  const matrix = composeTransforms(moving.toView, found.matrix, invertTransform(fixed.toView));
  return { matrix, matches: inImages(comparison, found.matches) };
}

/** Fits the model to the templates' peaks again and again, so that one which is right in a corner spreads to the rest. */
export function improve(
  pair: Pair,
  start: Model,
  settings: FitSettings,
  isPrecise: boolean,
): Comparison | undefined {
  const leastGain = isPrecise ? GAIN_OVER_PRECISE : GAIN_OVER_ROUGH;
  let best = compare(pair, start);
  for (let round = 0; best && round < MOST_ROUNDS && best.score * leastGain < 1; round++) {
    const fitted = refit(best, settings);
    const isHopeless = !fitted || fitted.matches.length < LEAST_PROMISE * chanceEvidence(best.probes);
    const next = isHopeless ? undefined : compare(pair, fitted);
    if (!next || next.score <= leastGain * best.score) break;
    const hasSettled = next.score < PROMISING_GAIN * best.score;
    best = next;
    if (hasSettled) break;
  }
  return best;
}
