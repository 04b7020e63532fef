// One training of the template's weights.
import type { Random } from "@vl/core";
import { concatenate } from "@vl/core/authoring";
import { HOG_WINDOW_SCALE, type HogDetector } from "@vl/hog";
import { svm, svmScores } from "@vl/svm";
import { MARGIN } from "./negatives";

const BIAS_MULTIPLIER = 3;
/** Negatives this far below the margin are dropped; mining brings back any that matter again. */
const SLACK = 0.2;

/** Windows as `hogWindows` gives them, and what the hinge loss of each costs beside ½ ‖w‖². */
export interface Side {
  rows: Uint8Array[];
  cost: number;
}

export interface Fitted {
  /** The negatives that are still near the margin, hardest first. */
  hard: Uint8Array[];
  /** The median score of the positives. */
  typicalScore: number;
}

/** Sets the weights and the bias of `detector`. */
export function fit(detector: HogDetector, positives: Side, negatives: Side, random: Random): Fitted {
  const all = positives.rows.concat(negatives.rows);
  const [rows, cols, split] = [all.length, detector.template.data.length, positives.rows.length];
  const matrix = { data: concatenate(new Uint8Array(rows * cols), all), rows, cols };
  const { model } = svm(matrix, new Int32Array(rows).fill(1, 0, split), {
    lambda: HOG_WINDOW_SCALE ** 2 / rows,
    weights: new Float64Array(rows).fill(negatives.cost).fill(positives.cost, 0, split),
    biasMultiplier: BIAS_MULTIPLIER * HOG_WINDOW_SCALE,
    tolerance: 0.02,
    maxEpochs: 200,
    random,
  });
  detector.template.data.set(model.weights.data.map((weight) => weight * HOG_WINDOW_SCALE));
  detector.bias = model.biases[0];
  const scores = svmScores(model, matrix).data;
  const hard = negatives.rows
    .map((row, index) => ({ row, score: scores[split + index] }))
    .filter(({ score }) => score > MARGIN - SLACK)
    .sort((a, b) => b.score - a.score)
    .map(({ row }) => row);
  return { hard, typicalScore: scores.slice(0, split).sort()[split >> 1] };
}
