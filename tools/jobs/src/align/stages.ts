// The ways of finding a model, the cheapest first (Mishkin et al. 2015).
import { log } from "@vl/core/authoring";
import { all, both, one, type Steps, type Task, task } from "../work/steps";
import type { Gray } from "../working-image";
import { type AffineFeatures, regionFeatures, tiltedFeatures } from "./affine";
import { clearestMatches } from "./affine-matches";
import { verifyConsensus } from "./consensus";
import { type Features, plainMatches } from "./features";
import { better, type Verified, verify, verifyFeatures } from "./judge";
import type { FitSettings, Model } from "./matches";
import { findOverlay } from "./overlay";
import { alignStars } from "./stars";
import { modelsFromStructure, type Pose } from "./structure";
import type { Pair } from "./views";

/** What the stages share. The features are plain SIFT. */
export interface Search {
  pair: Pair;
  settings: FitSettings;
  moving: Features;
  fixed: Features;
}

interface Stage {
  name: string;
  run(search: Search, hasModel: boolean): Steps<Verified | undefined>;
  /** Whether it is worth running when there is a model already, if an uncertain one. */
  mayImprove?: boolean;
}

const LEAST_STRUCTURE_INLIERS = 11;
const MOST_STRUCTURE_MODELS = 4;
const TILT = 6;
/** Each gives two views. */
const TILT_ANGLES = Array.from({ length: 5 }, (_, step) => (step * Math.PI) / 10);
// A descriptor of structure bears about 9° of rotation and 15 % of scale.
const TURN = Math.PI / 10;
const posesAt = (steps: number[], scales: number[]): Pose[] =>
  steps.flatMap((step) => scales.map((scale) => ({ scale, angle: step * TURN })));
const STEPS_AROUND = [2, 3, 4, 5, 6, 7, 8, 9];
// In two halves each, which two workers can share.
const UPRIGHT_POSES: Pose[][] = [posesAt([0, 1, -1], [1, 0.77]), posesAt([0, 1, -1], [1.3])];
const OTHER_POSES: Pose[][] = [
  posesAt([...STEPS_AROUND, 10], [1]),
  [
    ...posesAt(
      STEPS_AROUND.map((step) => -step),
      [1],
    ),
    ...posesAt([0], [0.59, 1.7]),
  ],
];

export function verifySift(
  pair: Pair,
  moving: Features,
  fixed: Features,
  settings: FitSettings,
): Verified | undefined {
  return verifyFeatures(pair, plainMatches(moving, fixed), settings);
}

export function verifyAffine(
  pair: Pair,
  moving: AffineFeatures[],
  fixed: AffineFeatures[],
  settings: FitSettings,
): Verified | undefined {
  return verifyConsensus(pair, clearestMatches(moving, fixed), settings);
}

function* bySift({ pair, settings, moving, fixed }: Search): Steps<Verified | undefined> {
  return yield* one(task(verifySift, pair, moving, fixed, settings));
}

function* byStars({ pair, settings }: Search): Steps<Verified | undefined> {
  return yield* one(task(alignStars, pair, settings));
}

function* byPoses({ pair, settings }: Search, poses: Pose[][]): Steps<Verified | undefined> {
  const models: Model[] = (yield* all(
    poses.map((some) => task(modelsFromStructure, pair, some, settings)),
  )).flat();
  models.sort((a, b) => b.matches.length - a.matches.length);
  const likely = models.filter(({ matches }) => matches.length >= LEAST_STRUCTURE_INLIERS);
  let best: Verified | undefined;
  // Two at a time, which two workers can share.
  for (let first = 0; first < MOST_STRUCTURE_MODELS && !best?.isCertain; first += 2) {
    const verdicts = yield* all(
      likely.slice(first, first + 2).map((model) => task(verify, pair, model, settings)),
    );
    best = verdicts.reduce(better, best);
  }
  return best;
}

function* byStructure(search: Search, hasModel: boolean): Steps<Verified | undefined> {
  // This stage and the later ones try many models, of which one might fit a part of an overlay to another.
  search.pair = { ...search.pair, overlay: yield* one(task(findOverlay, search.pair)) };
  const upright = yield* byPoses(search, UPRIGHT_POSES);
  return hasModel || upright?.isCertain ? upright : better(upright, yield* byPoses(search, OTHER_POSES));
}

function* byRegions({ pair, settings }: Search): Steps<Verified | undefined> {
  const [moving, fixed] = yield* both(task(regionFeatures, pair.moving), task(regionFeatures, pair.fixed));
  return yield* one(task(verifyAffine, pair, [moving], [fixed], settings));
}

function* byTiltedViews({ pair, settings }: Search): Steps<Verified | undefined> {
  const tasksFor = (image: Gray): Task<AffineFeatures[]>[] =>
    TILT_ANGLES.map((angle) => task(tiltedFeatures, image, TILT, angle));
  const features = yield* all([...tasksFor(pair.moving), ...tasksFor(pair.fixed)]);
  const moving = features.slice(0, TILT_ANGLES.length).flat();
  const fixed = features.slice(TILT_ANGLES.length).flat();
  return yield* one(task(verifyAffine, pair, moving, fixed, settings));
}

const STAGES: Stage[] = [
  { name: "SIFT", run: bySift },
  { name: "stars", run: byStars },
  { name: "structure", run: byStructure, mayImprove: true },
  { name: "stable regions", run: byRegions },
  { name: "tilted views", run: byTiltedViews },
];

export function stageCount(isThorough: boolean): number {
  return isThorough ? STAGES.length : 1;
}

export function* searchStages(
  search: Search,
  isThorough: boolean,
  advance: () => void,
): Steps<Verified | undefined> {
  let best: Verified | undefined;
  for (const [index, { name, run, mayImprove }] of STAGES.slice(0, stageCount(isThorough)).entries()) {
    if (best && (best.isCertain || !mayImprove)) continue;
    const found = yield* run(search, best !== undefined);
    log(
      "info",
      () =>
        `alignImages: attempt ${index + 1}, by ${name}, gives ${found ? `an agreement of ${found.agreement.toFixed(2)}` : "no model"}`,
    );
    best = better(best, found);
    advance();
  }
  return best;
}
