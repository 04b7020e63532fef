import { VlError } from "@vl/core";
import { checkIterable, checkObject, checkOptionNames, numberOption } from "@vl/core/authoring";
import {
  type Box,
  boxOverlap,
  type Detection,
  type HogDetectOptions,
  type HogDetector,
  hogDetect,
} from "@vl/hog";
import { checkBoxes, checkExample, type Example } from "./examples";

/** Low enough for the curve to reach nearly all that a detector can find. */
export const EVALUATION_THRESHOLD = -1.25;
const HIT_OVERLAP = 0.5;

export interface Evaluation {
  /** The mean, over the true boxes, of the precision at the rank where each is found; 0 for one that is not. */
  averagePrecision: number;
  /** The part of the detections that are right, at `threshold`; 1 if there are none. */
  precision: number;
  /** The part of the true boxes that are found, at `threshold`. */
  recall: number;
  /** How many true boxes there are. */
  boxes: number;
  /** A point for each true box that is found, best first, with the score that finds it. */
  curve: { score: number; precision: number; recall: number }[];
}

/** What was found in one photo, and what is there. */
export interface PhotoDetections extends Pick<Example, "boxes" | "ignore"> {
  detections: readonly Detection[];
}

/** Marks each detection right or wrong, and leaves out the wrong ones in ignored regions. */
function judge(photo: PhotoDetections, name: string): { score: number; isHit: boolean }[] {
  const unfound = new Set(checkBoxes(`${name}.boxes`, photo.boxes));
  const ignore = checkBoxes(`${name}.ignore`, photo.ignore ?? []);
  checkBoxes(`${name}.detections`, photo.detections);
  return [...photo.detections]
    .sort((a, b) => b.score - a.score)
    .flatMap((detection) => {
      let best: Box | undefined;
      let most = HIT_OVERLAP;
      for (const box of unfound) {
        const { union } = boxOverlap(detection, box);
        if (union >= most) [best, most] = [box, union];
      }
      const isHit = best !== undefined && unfound.delete(best);
      const isIgnored = !isHit && ignore.some((region) => boxOverlap(detection, region).first >= HIT_OVERLAP);
      return isIgnored ? [] : [{ score: detection.score, isHit }];
    });
}

/** Scores detections that are already made. A hit shares half its union with a true box, and each box counts once. */
export function evaluateDetections(
  photos: Iterable<PhotoDetections>,
  options: { threshold?: number } = {},
): Evaluation {
  checkIterable("photos", photos, "{ detections, boxes }");
  checkOptionNames(options, ["threshold"]);
  const threshold = numberOption("threshold", options.threshold ?? 0, -Infinity, Infinity);
  let boxes = 0;
  const ranked = Array.from(photos, (photo, index) => {
    checkObject(`photos[${index}]`, photo, "{ detections, boxes }");
    const judged = judge(photo, `photos[${index}]`);
    boxes += photo.boxes.length;
    return judged;
  })
    .flat()
    .sort((a, b) => b.score - a.score);
  if (boxes === 0)
    throw new VlError("INVALID_INPUT", "There are no boxes to evaluate against: no example has any.");
  const curve: Evaluation["curve"] = [];
  for (const [rank, { score, isHit }] of ranked.entries()) {
    const hits = curve.length + 1;
    if (isHit) curve.push({ score, precision: hits / (rank + 1), recall: hits / boxes });
  }
  const reported = ranked.filter(({ score }) => score >= threshold);
  const hits = reported.filter(({ isHit }) => isHit).length;
  return {
    averagePrecision: curve.reduce((sum, { precision }) => sum + precision, 0) / boxes,
    precision: reported.length > 0 ? hits / reported.length : 1,
    recall: hits / boxes,
    boxes,
    curve,
  };
}

/**
 * Runs a detector on photos with known boxes. The options are those of `hogDetect`; `threshold` sets where
 * `precision` and `recall` are taken, while the curve goes on below it.
 * @example const { averagePrecision } = evaluateDetector(detector, testPhotos);
 */
export function evaluateDetector(
  detector: HogDetector,
  examples: Iterable<Example>,
  options: HogDetectOptions = {},
): Evaluation {
  checkIterable("examples", examples, "{ image, boxes }");
  checkOptionNames(options, ["threshold", "minHeight", "maxHeight", "levels", "maxOverlap", "clip"]);
  const threshold = numberOption("threshold", options.threshold ?? 0, -Infinity, Infinity);
  const search = { ...options, threshold: Math.min(threshold, EVALUATION_THRESHOLD) };
  const photos = Array.from(examples, (example, index) => {
    const { image, boxes, ignore } = checkExample(example, index);
    return { detections: hogDetect(image, detector, search), boxes, ignore };
  });
  return evaluateDetections(photos, { threshold });
}
