// Whether a model is to be believed.
import { log } from "@vl/core/authoring";
import { type Size, scaling } from "../working-image";
import { agreeingMatches, compare, disagreementsOf, improve } from "./compare";
import { distinctCount, type FitSettings, fitModel, inliersOf, type Match, type Model } from "./matches";
import { centroid, type Point } from "./points";
import { boundsOf, cornersOf } from "./regions";
import { agreementOf, holdsAllOver, holdsInInterior, isInterior, strengthOf } from "./verdict";
import type { Pair } from "./views";

/** A model that has passed the check. */
export interface Verified extends Model {
  agreement: number;
  /** In the fixed image. */
  disagreements: Point[];
  /** For choosing among several. */
  strength: number;
  /** Whether no other model is likely to do better. */
  isCertain: boolean;
}

const INLIER_PIXELS = 3;
const ITERATIONS = 5000;
/** Above this strength nearly all of the overlap agrees. Repeated structure, one period off, comes close to it. */
const CERTAIN_STRENGTH = 4.2;
// Features that pass the ratio test do not repeat, so their model is certain at this strength, or with this many inliers.
const CERTAIN_WITH_FEATURES = 2.5;
const PLENTY = 150;
// An object that is too small to show in the whole overlap needs this many inliers, and this strength in its own area.
const LEAST_OBJECT_INLIERS = 20;
const LEAST_OBJECT_STRENGTH = 2.5;
/** A logo near an edge moves less than this share of the frame, between images of any shape. */
const ANCHORED_SHARE = 0.25;
const MODELS_TRIED = 2;

/** Whether most matches have the same place in both frames, as those on an overlay do. */
function staysPut({ moving, fixed }: Pair, matches: Match[]): boolean {
  return inliersOf(scaling(moving, fixed), matches, INLIER_PIXELS).length > matches.length / 2;
}

export function better(a: Verified | undefined, b: Verified | undefined): Verified | undefined {
  return !a || (b && b.strength > a.strength) ? b : a;
}

/** Improves a model, and keeps it if the images then agree by it. `features` are matches that passed the ratio test. */
export function verify(
  pair: Pair,
  start: Model,
  settings: FitSettings,
  features: Match[] = [],
): Verified | undefined {
  const comparison = improve(pair, start, settings, features.length > 0 && start.matches.length >= PLENTY);
  if (!comparison) return undefined;
  const { matrix, probes } = comparison;
  const strength = strengthOf(probes);
  const agreement = agreementOf(probes);
  log(
    "debug",
    () => `alignImages: a model from ${start.matches.length} matches has strength ${strength.toFixed(2)}`,
  );
  if (strength < 1 || !holdsInInterior(probes)) return undefined;
  const peaks = agreeingMatches(comparison);
  const mayBeOverlay = staysPut(pair, peaks);
  if (mayBeOverlay && !holdsAllOver(probes)) return undefined;
  const inliers = inliersOf(matrix, features, INLIER_PIXELS);
  const count = distinctCount(inliers);
  const isBacked = count >= PLENTY || (count >= LEAST_OBJECT_INLIERS && strength >= CERTAIN_WITH_FEATURES);
  const matches = count >= PLENTY ? inliers : [...inliers, ...peaks];
  return {
    matrix,
    matches,
    agreement,
    disagreements: disagreementsOf(comparison),
    strength,
    isCertain: strength >= CERTAIN_STRENGTH || isBacked,
  };
}

function isInsideFrame(points: Point[], { width, height }: Size): boolean {
  return isInterior(centroid(points), { x: 0, y: 0, width, height });
}

/** For one small object that two different scenes share. Its own area must agree, and it must not look like an overlay. */
function verifyObject(pair: Pair, model: Model): Verified | undefined {
  const inMoving = model.matches.map(({ moving }) => moving);
  const inFixed = model.matches.map(({ fixed }) => fixed);
  const isAtEdges = !isInsideFrame(inMoving, pair.moving) && !isInsideFrame(inFixed, pair.fixed);
  const isAnchored =
    isAtEdges && distanceInFrames(pair, centroid(inMoving), centroid(inFixed)) < ANCHORED_SHARE;
  if (distinctCount(model.matches) < LEAST_OBJECT_INLIERS || isAnchored || staysPut(pair, model.matches))
    return undefined;
  const own = compare(pair, model, cornersOf(boundsOf(inFixed)));
  const whole = own && strengthOf(own.probes) >= LEAST_OBJECT_STRENGTH && compare(pair, model);
  if (!whole) return undefined;
  return {
    ...model,
    agreement: agreementOf(whole.probes),
    disagreements: disagreementsOf(whole),
    strength: strengthOf(whole.probes),
    isCertain: false,
  };
}

/** As a share of the frames' sides. */
function distanceInFrames({ moving, fixed }: Pair, inMoving: Point, inFixed: Point): number {
  const across = inMoving.x / moving.width - inFixed.x / fixed.width;
  const down = inMoving.y / moving.height - inFixed.y / fixed.height;
  return Math.max(Math.abs(across), Math.abs(down));
}

/** Verifies the model that fits most matches, and then, as that may be an overlay's, the one that fits the rest. */
export function verifyFeatures(pair: Pair, features: Match[], settings: FitSettings): Verified | undefined {
  let best: Verified | undefined;
  let unexplained = features;
  for (let tried = 0; tried < MODELS_TRIED && !best?.isCertain; tried++) {
    const model = fitModel(unexplained, settings, INLIER_PIXELS, ITERATIONS);
    if (!model) break;
    best = better(best, verify(pair, model, settings, features) ?? verifyObject(pair, model));
    const explained = new Set(inliersOf(model.matrix, unexplained, 2 * INLIER_PIXELS));
    unexplained = unexplained.filter((match) => !explained.has(match));
  }
  return best;
}
