// One training of the template's weights.
import { type Matrix, Random, type RandomState } from "@vl/core";
import { HOG_WINDOW_SCALE, type HogDetector } from "@vl/hog";
import { svm, svmScores } from "@vl/svm";
import { one, pause, type Steps, task } from "../work/steps";
import { MARGIN } from "./negatives";
import type { Row } from "./rows";

const BIAS_MULTIPLIER = 3;
const ROWS_BETWEEN_PAUSES = 256;
/** Negatives this far below the margin are dropped; mining brings back any that matter again. */
const SLACK = 0.2;

/** Windows, and what the hinge loss of each costs beside ½ ‖w‖². */
export interface Side {
  rows: Row[];
  cost: number;
}

export interface Fitted {
  /** The negatives that are still near the margin, hardest first. */
  hard: Row[];
  /** The median score of the positives. */
  typicalScore: number;
}

/** The positives come first. */
interface Problem {
  windows: Matrix<Uint8Array>;
  positives: number;
  costs: Float64Array;
  state: RandomState;
}

interface Solution {
  weights: ArrayLike<number>;
  bias: number;
  scores: Float32Array;
  state: RandomState;
}

export function solve({ windows, positives, costs, state }: Problem): Solution {
  const random = Random.fromState(state);
  const { model } = svm(windows, new Int32Array(windows.rows).fill(1, 0, positives), {
    lambda: HOG_WINDOW_SCALE ** 2 / windows.rows,
    weights: costs,
    biasMultiplier: BIAS_MULTIPLIER * HOG_WINDOW_SCALE,
    tolerance: 0.02,
    maxEpochs: 200,
    random,
  });
  return {
    weights: model.weights.data.map((weight) => weight * HOG_WINDOW_SCALE),
    bias: model.biases[0],
    scores: svmScores(model, windows).data,
    state: random.getState(),
  };
}

function* stacked(rows: Row[], cols: number): Steps<Matrix<Uint8Array>> {
  const data = new Uint8Array(rows.length * cols);
  for (const [index, row] of rows.entries()) {
    data.set(row.features, index * cols);
    if (index % ROWS_BETWEEN_PAUSES === 0) yield* pause();
  }
  return { data, rows: rows.length, cols };
}

/** Sets the weights and the bias of `detector`. */
export function* fit(detector: HogDetector, positives: Side, negatives: Side, random: Random): Steps<Fitted> {
  const windows = yield* stacked(positives.rows.concat(negatives.rows), detector.template.data.length);
  const split = positives.rows.length;
  const costs = new Float64Array(windows.rows).fill(negatives.cost).fill(positives.cost, 0, split);
  const problem = { windows, positives: split, costs, state: random.getState() };
  const { weights, bias, scores, state } = yield* one({ ...task(solve, problem), spent: windows });
  random.setState(state);
  detector.template.data.set(weights);
  detector.bias = bias;
  const hard = negatives.rows
    .map((row, index) => ({ row, score: scores[split + index] }))
    .filter(({ score }) => score > MARGIN - SLACK)
    .sort((a, b) => b.score - a.score)
    .map(({ row }) => row);
  return { hard, typicalScore: scores.slice(0, split).sort()[split >> 1] };
}
