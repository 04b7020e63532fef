import {
  callbackOption,
  checkIterable,
  checkOptionNames,
  checkSynchronous,
  numberOption,
} from "@vl/core/authoring";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import { type HogDetectOptions, type HogDetector, hogDetect } from "@vl/hog";
import { knownLength } from "../work/stream";
import { checkExample, EXAMPLE_SHAPE, type Example } from "./examples";
import { type Evaluation, type Judged, judge, summarise } from "./precision";

/** Low enough for the curve to reach nearly all that a detector can find. */
export const EVALUATION_THRESHOLD = -1.25;

/** The options of `evaluateDetectorAsync`. */
export interface EvaluateAsyncOptions extends HogDetectOptions, AsyncOptions {}

export interface EvaluationPlan {
  threshold: number;
  /** For `hogDetect`. */
  search: HogDetectOptions;
  onProgress: HogDetectOptions["onProgress"];
}

export function planEvaluation(
  options: EvaluateAsyncOptions,
  otherNames: readonly (keyof AsyncOptions)[] = [],
): EvaluationPlan {
  checkOptionNames(options, [
    "threshold",
    "minHeight",
    "maxHeight",
    "levels",
    "maxOverlap",
    "clip",
    "onProgress",
    ...otherNames,
  ]);
  const { minHeight, maxHeight, levels, maxOverlap, clip } = options;
  const threshold = numberOption("threshold", options.threshold ?? 0, -Infinity, Infinity);
  return {
    threshold,
    search: {
      threshold: Math.min(threshold, EVALUATION_THRESHOLD),
      minHeight,
      maxHeight,
      levels,
      maxOverlap,
      clip,
    },
    onProgress: callbackOption("onProgress", options.onProgress),
  };
}

/** Marks a photo's detections. */
export function judgeExample(
  detector: HogDetector,
  { image, boxes, ignore }: Example,
  search: HogDetectOptions,
): Judged {
  return judge({ detections: hogDetect(image, detector, search), boxes, ignore }, "example");
}

/**
 * Runs a detector on photos with known boxes. The options are those of `hogDetect`; `threshold` sets where
 * `precision` and `recall` are taken, while the curve goes on below it. Progress is in photos.
 * @example const { averagePrecision } = evaluateDetector(detector, testPhotos);
 */
export function evaluateDetector(
  detector: HogDetector,
  examples: Iterable<Example>,
  options: HogDetectOptions = {},
): Evaluation {
  checkSynchronous("evaluateDetector", options);
  checkIterable("examples", examples, EXAMPLE_SHAPE, "evaluateDetectorAsync");
  const { threshold, search, onProgress } = planEvaluation(options);
  const photos = Array.from(examples, (example, index) => {
    const judged = judgeExample(detector, checkExample(example, index), search);
    onProgress?.({ done: index + 1, total: knownLength(examples) ?? index + 1 });
    return judged;
  });
  return summarise(photos, threshold);
}
