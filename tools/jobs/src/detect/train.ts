import { type Progress, type Random, VlError } from "@vl/core";
import {
  booleanOption,
  callbackOption,
  checkIterable,
  checkOptionNames,
  checkSynchronous,
  integerOption,
  numberOption,
  randomOption,
} from "@vl/core/authoring";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import type { HogDetector } from "@vl/hog";
import { runHere, type Steps } from "../work/steps";
import { accuracyAt, chooseThreshold, crossValidate, type HeldOutAccuracy, MOST_FOLDS } from "./calibrate";
import { EXAMPLE_SHAPE, type Example } from "./examples";
import { fit } from "./fit";
import { hardRows, MARGIN, randomRows } from "./negatives";
import { positiveRows } from "./positives";
import { TrainingSet } from "./training-set";
import { blankDetector, isLearnable } from "./window";

/** The options of `trainDetector`. */
export interface TrainDetectorOptions {
  /** The side of a cell in pixels. Default 8, or down to 6 for small objects. */
  cellSize?: number;
  /** Whether the object's mirror image counts as the object. Turn it off for text and arrows. Default true. */
  mirror?: boolean;
  /** The strength of the regularisation: a window's loss costs 1 / (10,000 λ) beside ½ ‖w‖². Default 0.007. */
  lambda?: number;
  /** Default 0. */
  seed?: number;
  /** A generator to draw from instead, which advances. */
  random?: Random;
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

/** The options of `trainDetectorAsync`. */
export interface TrainDetectorAsyncOptions extends TrainDetectorOptions, AsyncOptions {}

/** A detector, with an account of its training. */
export interface TrainedDetector {
  detector: HogDetector;
  /** How many boxes it learned from. Of over 3,000 it takes a sample. */
  boxes: number;
  /** The boxes that were far from the rest in shape, or too small, by their names. */
  leftOut: string[];
  /** How many background windows lie near the margin in the end. */
  negatives: number;
  /** The cross-validated accuracy. It needs boxes in two photos or more. */
  heldOut?: HeldOutAccuracy;
}

const DEFAULT_LAMBDA = 0.007;
/** λ is stated for this many windows, since their real number changes from round to round. */
const NOMINAL_WINDOWS = 10000;
/** However few the boxes are, together they weigh as much as this many background windows. */
const LEAST_POSITIVE_WEIGHT = 200;
const RANDOM_WINDOWS = 2000;
const MOST_NEGATIVES = 12000;
const NEW_PER_ROUND = 4000;
const MOST_ROUNDS = 5;

export interface TrainingPlan {
  cellSize: number | undefined;
  mirror: boolean;
  /** Of one window's hinge loss. */
  cost: number;
  random: Random;
  onProgress: TrainDetectorOptions["onProgress"];
}

export function planTraining(
  options: TrainDetectorAsyncOptions,
  otherNames: readonly (keyof AsyncOptions)[] = [],
): TrainingPlan {
  checkOptionNames(options, ["cellSize", "mirror", "lambda", "seed", "random", "onProgress", ...otherNames]);
  const { cellSize, mirror = true, lambda = DEFAULT_LAMBDA } = options;
  if (cellSize !== undefined) integerOption("cellSize", cellSize, 2, 32);
  const cost = 1 / (NOMINAL_WINDOWS * numberOption("lambda", lambda, 1e-9, 1e6));
  booleanOption("mirror", mirror);
  const onProgress = callbackOption("onProgress", options.onProgress);
  return { cellSize, mirror, cost, random: randomOption(options), onProgress };
}

export function* trainingSteps(set: TrainingSet, plan: TrainingPlan): Steps<TrainedDetector> {
  const { cellSize, mirror, cost, random, onProgress } = plan;
  if (set.marks.length === 0)
    throw new VlError("INVALID_INPUT", "There are no boxes to learn from: no example has any.");

  const detector = blankDetector(set.marks, cellSize);
  const scenes = [...set.scenes.items];
  const patches = set.patches.items.filter(({ given }) => isLearnable(given, detector));
  const leftOut = set.marks.filter(({ box }) => !isLearnable(box, detector)).map(({ name }) => name);
  if (patches.length === 0) {
    const message = `The boxes are too small to learn from, such as ${leftOut[0]}: they must be ${Math.ceil(detector.minHeight)} pixels high.`;
    throw new VlError("INVALID_INPUT", message);
  }
  // A round's progress is its scenes, and as much again for its SVM. A fold is mostly its SVM.
  const total = ((MOST_ROUNDS + 1) * 2 + MOST_FOLDS) * scenes.length;
  let done = 0;
  const advance = (amount = 1): void => {
    done += amount;
    onProgress?.({ done, total });
  };
  const rows = yield* positiveRows(patches, detector, mirror, random);
  const positives = {
    rows,
    cost: (cost * Math.max(2 * patches.length, LEAST_POSITIVE_WEIGHT)) / rows.length,
  };
  const first = yield* randomRows(scenes, detector, RANDOM_WINDOWS, random, advance);
  if (first.length === 0)
    throw new VlError(
      "INVALID_INPUT",
      "There is no background to learn from: the boxes fill their photos. Add photos without the object.",
    );

  let fitted = yield* fit(detector, positives, { rows: first, cost }, random);
  const seen = new Set<string>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    advance(scenes.length);
    const fresh = yield* hardRows(scenes, detector, NEW_PER_ROUND, seen, advance);
    if (fresh.length === 0) break;
    const isLast = fresh.length < fitted.hard.length / 20;
    fitted = yield* fit(
      detector,
      positives,
      { rows: fresh.concat(fitted.hard).slice(0, MOST_NEGATIVES), cost },
      random,
    );
    if (isLast) break;
  }
  const training = { patches, scenes, positives, negatives: { rows: fitted.hard, cost } };
  const judged = yield* crossValidate(detector, training, random, () => advance(scenes.length));
  // Without other evidence, the threshold is halfway between the objects' scores and the background's.
  const halfway = Math.max(MARGIN / 2, Math.min(0, (fitted.typicalScore + MARGIN) / 2));
  const threshold = judged.length > 0 ? chooseThreshold(judged, halfway) : halfway;
  detector.bias -= threshold;
  advance(total - done);
  const trained = { detector, boxes: patches.length, leftOut, negatives: fitted.hard.length };
  return judged.length > 0 ? { ...trained, heldOut: accuracyAt(judged, threshold) } : trained;
}

function collect(examples: Iterable<Example> | TrainingSet): TrainingSet {
  if (examples instanceof TrainingSet) return examples;
  checkIterable("examples", examples, EXAMPLE_SHAPE, "trainDetectorAsync");
  const set = new TrainingSet();
  for (const example of examples) set.add(example);
  return set;
}

/**
 * Trains a detector for `hogDetect` on photos with boxes, on crops that are all object or all background, or on both.
 * It reads `examples` once, and keeps only reduced copies.
 * @example const { detector } = trainDetector([{ image, boxes: [{ x: 40, y: 25, width: 80, height: 80 }] }]);
 */
export function trainDetector(
  examples: Iterable<Example> | TrainingSet,
  options: TrainDetectorOptions = {},
): TrainedDetector {
  checkSynchronous("trainDetector", options);
  const plan = planTraining(options);
  return runHere(trainingSteps(collect(examples), plan));
}
