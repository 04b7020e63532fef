import type { Matrix } from "@vl/core";
import { checkMatrix, checkMemory, reject, rejectCell } from "@vl/core/authoring";
import type { FitOptions, Points } from "./types";

const MAX_COORDINATE = 1e15;

export function checkPoints(name: string, points: Points): Matrix<Float64Array | Float32Array> {
  const matrix = checkMatrix<Float64Array | Float32Array>(name, points, [Float64Array, Float32Array]);
  const { data, rows, cols } = matrix;
  if (rows > 0 && cols < 2) reject("INVALID_INPUT", `${name}.cols`, "at least 2, for x and y", cols);
  for (let index = 0; index < 2 * rows; index++) {
    const at = (index >> 1) * cols + (index & 1);
    if (!(Math.abs(data[at]) <= MAX_COORDINATE))
      rejectCell(name, at, cols, "finite and within ±1e15", data[at]);
  }
  return matrix;
}

/** x, y, u and v for each match. */
export function readMatches(from: Points, to: Points, pairs: FitOptions["pairs"]): Float64Array {
  const sides = [checkPoints("from", from), checkPoints("to", to)];
  const chosen = pairs === undefined ? undefined : checkMatrix<Uint32Array>("pairs", pairs, [Uint32Array]);
  if (chosen && chosen.rows > 0 && chosen.cols !== 2) reject("INVALID_INPUT", "pairs.cols", "2", chosen.cols);
  if (!chosen && sides[1].rows !== sides[0].rows)
    reject(
      "INVALID_INPUT",
      "to.rows",
      `${sides[0].rows}, as in from`,
      sides[1].rows,
      "For points that do not go row by row, give pairs.",
    );
  const count = (chosen ?? sides[0]).rows;
  checkMemory(`Fitting ${count} matches`, 160 * count);
  const matches = new Float64Array(4 * count);
  for (const [side, { data, rows, cols }] of sides.entries()) {
    for (let index = 0; index < count; index++) {
      const row = chosen ? chosen.data[2 * index + side] : index;
      if (row >= rows)
        rejectCell("pairs", 2 * index + side, 2, `below ${rows}, the rows of ${side ? "to" : "from"}`, row);
      matches[4 * index + 2 * side] = data[row * cols];
      matches[4 * index + 2 * side + 1] = data[row * cols + 1];
    }
  }
  return matches;
}
