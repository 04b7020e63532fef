// Precision and recall of detections against true boxes.
import { VlError } from "@vl/core";
import { checkIterable, checkObject, checkOptionNames, numberOption } from "@vl/core/authoring";
import { type Box, boxOverlap, type Detection } from "@vl/hog";
import { checkBoxes, type Example } from "./examples";

const HIT_OVERLAP = 0.5;

/** A detector's precision and recall. A detection is correct at an intersection over union (IoU) of 0.5 or more. */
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

/** A photo's detections, best first, and how many true boxes it has. */
export interface Judged {
  scores: Float64Array;
  /** 1 for a correct detection. */
  hits: Uint8Array;
  boxes: number;
}

/** Marks each detection right or wrong, and leaves out the wrong ones in ignored regions. */
export function judge(photo: PhotoDetections, name: string): Judged {
  const unfound = new Set(checkBoxes(`${name}.boxes`, photo.boxes));
  const ignore = checkBoxes(`${name}.ignore`, photo.ignore ?? []);
  checkBoxes(`${name}.detections`, photo.detections);
  const marks = [...photo.detections]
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
  return {
    scores: Float64Array.from(marks, ({ score }) => score),
    hits: Uint8Array.from(marks, ({ isHit }) => Number(isHit)),
    boxes: photo.boxes.length,
  };
}

export function summarise(photos: Judged[], threshold: number): Evaluation {
  const boxes = photos.reduce((sum, photo) => sum + photo.boxes, 0);
  const ranked = photos
    .flatMap(({ scores, hits }) => Array.from(scores, (score, at) => ({ score, isHit: hits[at] === 1 })))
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
 * Scores detections that are already made. A detection is correct at an intersection over union (IoU) of 0.5 or
 * more with a true box, and each box counts once.
 */
export function evaluateDetections(
  photos: Iterable<PhotoDetections>,
  options: { threshold?: number } = {},
): Evaluation {
  checkIterable("photos", photos, "{ detections, boxes }");
  checkOptionNames(options, ["threshold"]);
  const threshold = numberOption("threshold", options.threshold ?? 0, -Infinity, Infinity);
  const judged = Array.from(photos, (photo, index) => {
    checkObject(`photos[${index}]`, photo, "{ detections, boxes }");
    return judge(photo, `photos[${index}]`);
  });
  return summarise(judged, threshold);
}
