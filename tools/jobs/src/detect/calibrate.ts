// A template scores the objects that it was trained on far higher than new ones. So the threshold comes from
// cross-validation: each part of the photos is searched with a template that was fitted without it.
import type { Random } from "@vl/core";
import type { HogDetector } from "@vl/hog";
import { all, type Steps, task } from "../work/steps";
import { EVALUATION_THRESHOLD, judgeExample } from "./evaluate";
import type { Example } from "./examples";
import { fit, type Side } from "./fit";
import { type Judged, summarise } from "./precision";
import type { Patch, Scene } from "./training-set";

/** How a detector does on photos that were left out of its training. */
export interface HeldOutAccuracy {
  /** The number of boxes in those photos. */
  boxes: number;
  /** The share of the detections that are correct, at threshold 0. */
  precision: number;
  /** The share of the boxes that are found, at threshold 0. */
  recall: number;
  /** The area under the curve of precision against recall. */
  averagePrecision: number;
  /** Whether that is at least 0.7. If not, the object varies too much for one rigid template, or needs more boxes. */
  suitsTemplate: boolean;
}

/** All that a template was fitted to. */
export interface Training {
  patches: Patch[];
  scenes: Scene[];
  positives: Side;
  negatives: Side;
}

export const MOST_FOLDS = 5;
/** Further folds would hardly move the threshold. */
const ENOUGH_BOXES = 200;
const SUITABLE_PRECISION = 0.7;
const THRESHOLD_STEP = 0.02;
const HIGHEST_THRESHOLD = 1;
/** Over about this range of scores, a detection counts in part, so that no single one decides the threshold. */
const SOFTNESS = 0.1;
/** Thresholds whose F1 is within this share of the best count as equally good. */
const NEARLY_BEST = 0.98;

/** Deals the photos with boxes into folds, and then the others. Nothing if fewer than two have boxes. */
function foldsOf({ patches, scenes }: Training): Set<number>[] {
  const withBoxes = new Set(patches.map(({ photo }) => photo));
  if (withBoxes.size < 2) return [];
  const folds = Array.from({ length: Math.min(MOST_FOLDS, withBoxes.size) }, () => new Set<number>());
  const photos = new Set([...withBoxes, ...scenes.map(({ photo }) => photo)]);
  for (const [index, photo] of [...photos].entries()) folds[index % folds.length].add(photo);
  return folds;
}

function without({ rows, cost }: Side, photos: Set<number>): Side {
  const kept = rows.filter(({ photo }) => !photos.has(photo));
  return { rows: kept, cost };
}

function examplesIn({ patches, scenes }: Training, photos: Set<number>): Required<Omit<Example, "name">>[] {
  const crops = patches.filter(({ isCrop, photo }) => isCrop && photos.has(photo));
  const held = scenes.filter(({ photo }) => photos.has(photo));
  return [
    ...crops.map(({ image, box }) => ({ image, boxes: [box], ignore: [] })),
    ...held.map(({ image, boxes, ignore, isDetail }) =>
      isDetail ? { image, boxes: [], ignore: [...boxes, ...ignore] } : { image, boxes, ignore },
    ),
  ];
}

export function* crossValidate(
  detector: HogDetector,
  training: Training,
  random: Random,
  advance: () => void,
): Steps<Judged[]> {
  let judged: Judged[] = [];
  for (const fold of foldsOf(training)) {
    if (boxesIn(judged) >= ENOUGH_BOXES) break;
    const positives = without(training.positives, fold);
    const negatives = without(training.negatives, fold);
    if (negatives.rows.length === 0) continue;
    // The objects keep their whole weight, so that the scores stay on the scale of the final template's.
    positives.cost *= training.positives.rows.length / positives.rows.length;
    const trial = { ...detector, template: { ...detector.template, data: detector.template.data.slice() } };
    yield* fit(trial, positives, negatives, random);
    const search = { threshold: EVALUATION_THRESHOLD };
    const tasks = examplesIn(training, fold).map((example) => task(judgeExample, trial, example, search));
    judged = judged.concat(yield* all(tasks));
    advance();
  }
  return boxesIn(judged) > 0 ? judged : [];
}

function boxesIn(judged: Judged[]): number {
  return judged.reduce((sum, { boxes }) => sum + boxes, 0);
}

function softF1(judged: Judged[], threshold: number): number {
  let reported = 0;
  let correct = 0;
  for (const { scores, hits } of judged) {
    for (let at = 0; at < scores.length && scores[at] > threshold - SOFTNESS; at++) {
      const weight = Math.min(1, (scores[at] - threshold + SOFTNESS) / (2 * SOFTNESS));
      reported += weight;
      correct += weight * hits[at];
    }
  }
  return (2 * correct) / (reported + boxesIn(judged));
}

/** Of the thresholds with about the best F1, the nearest to `usual`: a few photos show too little background to go lower. */
export function chooseThreshold(judged: Judged[], usual: number): number {
  const lowest = EVALUATION_THRESHOLD + SOFTNESS;
  const count = Math.round((HIGHEST_THRESHOLD - lowest) / THRESHOLD_STEP);
  const thresholds = [usual, ...Array.from({ length: count }, (_, step) => lowest + step * THRESHOLD_STEP)];
  const scored = thresholds.map((threshold) => ({ threshold, f1: softF1(judged, threshold) }));
  const best = Math.max(...scored.map(({ f1 }) => f1));
  const good = scored.filter(({ f1 }) => f1 >= NEARLY_BEST * best).map(({ threshold }) => threshold);
  return good.reduce((nearest, threshold) =>
    Math.abs(threshold - usual) < Math.abs(nearest - usual) ? threshold : nearest,
  );
}

export function accuracyAt(judged: Judged[], threshold: number): HeldOutAccuracy {
  const { boxes, precision, recall, averagePrecision } = summarise(judged, threshold);
  return {
    boxes,
    precision,
    recall,
    averagePrecision,
    suitsTemplate: averagePrecision >= SUITABLE_PRECISION,
  };
}
