import type { Matrix } from "@vl/core";
import { allocate, checkMemory, reject } from "@vl/core/authoring";
import { checkData, copyRows, eachBand, paddedCols, rejectData } from "./data";
import { scoreKernel, scoreRows } from "./generated/kernel";
import { checkModel, rejectFault, valueFault } from "./model";
import type { Cells, SvmData, SvmModel } from "./types";

function checkInput(model: SvmModel, data: SvmData): Matrix<Cells> {
  checkModel(model);
  const matrix = checkData(data);
  if (matrix.rows > 0 && matrix.cols !== model.weights.cols)
    reject(
      "INVALID_INPUT",
      "data.cols",
      `${model.weights.cols}, as in the model's training data`,
      matrix.cols,
    );
  return matrix;
}

/** Calls `use` with the scores of each band of rows, which last only until it returns. */
function eachScores(
  model: SvmModel,
  matrix: Matrix<Cells>,
  use: (scores: Float32Array, firstRow: number) => void,
): void {
  const { rows: classes, cols } = model.weights;
  if (matrix.rows === 0) return;
  scoreKernel.run(`Scoring ${matrix.rows} × ${cols} values`, (arena) => {
    const stride = 4 * paddedCols(cols);
    const weights = arena.reserve(classes * stride);
    copyRows(model.weights, 0, classes, arena.view(Float32Array, weights, (classes * stride) / 4).fill(0));
    const biases = arena.put(model.biases);
    eachBand(arena, matrix, Float32Array, (rows, count, first) => {
      const address = arena.reserve(4 * count * classes);
      scoreRows(arena, { rows, count, weights, biases, classes, stride, scores: address });
      const scores = arena.view(Float32Array, address, count * classes);
      for (let at = 0; at < scores.length; at++) {
        if (Number.isFinite(scores[at])) continue;
        rejectFault(valueFault(model));
        rejectData(matrix);
      }
      use(scores, first);
      arena.release(address);
    });
  });
}

/** w · x + bias for each row of `data`, with a column for each row of the model's weights. */
export function svmScores(model: SvmModel, data: SvmData): Matrix<Float32Array<ArrayBuffer>> {
  const matrix = checkInput(model, data);
  const rows = matrix.rows;
  const cols = model.weights.rows;
  checkMemory(`Scoring ${rows} rows for ${cols} classes`, 4 * rows * cols);
  const all = allocate(Float32Array, rows * cols);
  eachScores(model, matrix, (scores, first) => all.set(scores, first * cols));
  return { data: all, rows, cols };
}

/**
 * The label that scores highest for each row; of equals, the smallest. If the labels were names, `model.names` has its name.
 * @example const [label] = svmPredict(model, [histogram]);
 */
export function svmPredict(model: SvmModel, data: SvmData): Int32Array<ArrayBuffer> {
  const matrix = checkInput(model, data);
  const cols = model.weights.rows;
  const labels = allocate(Int32Array, matrix.rows);
  eachScores(model, matrix, (scores, first) => {
    for (let at = 0, row = first; at < scores.length; at += cols, row++) {
      let best = cols === 1 && scores[at] > 0 ? 1 : 0;
      for (let col = 1; col < cols; col++) if (scores[at + col] > scores[at + best]) best = col;
      labels[row] = model.classes[best];
    }
  });
  return labels;
}
