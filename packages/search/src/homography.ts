import type { Matrix } from "@vl/core";
import { allocateCopy } from "@vl/core/authoring";
import type { Square } from "./frames";
import type { Match } from "./matches";

/** The first eight numbers of a 3 × 3 matrix, by rows; the last is 1. */
export type Homography = number[];

// The square of a point's error over that of a likely change in the model. It holds still what the points leave open.
const DAMPING = 4e-4;

/** The similarity that takes one match's frame onto the other. */
export function proposalOf({ x, y, u, v, logScale, rotation }: Match): Homography {
  const cos = Math.fround(Math.exp(logScale) * Math.cos(rotation));
  const sin = Math.fround(Math.exp(logScale) * Math.sin(rotation));
  return [cos, -sin, u - cos * x + sin * y, sin, cos, v - sin * x - cos * y, 0, 0];
}

/** Solves 8 positive definite equations, each a row of 9 with the right side last, from their upper triangle. */
function solve(system: Float64Array): Homography {
  for (let pivot = 0; pivot < 8; pivot++) {
    for (let row = pivot + 1; row < 8; row++) {
      const factor = system[9 * pivot + row] / system[10 * pivot];
      for (let col = row; col < 9; col++) system[9 * row + col] -= factor * system[9 * pivot + col];
    }
  }
  const solution: Homography = Array(8).fill(0.5);
  for (let row = 7; row >= 0; row--) {
    let sum = system[9 * row + 8];
    for (let col = row + 1; col < 8; col++) sum -= system[9 * row + col] * solution[col];
    solution[row] = sum / system[10 * row];
  }
  return solution;
}

/** The least-squares homography near `model`. `stiffness` multiplies the damping of its perspective. */
export function refit(model: Homography, matches: Match[], stiffness: number): Homography {
  const system = new Float64Array(72);
  const add = (equation: number[], weight: number): void => {
    for (let row = 0; row < 8; row++) {
      const factor = weight * equation[row];
      if (factor !== 0) for (let col = row; col < 9; col++) system[9 * row + col] += factor * equation[col];
    }
  };
  for (const { x, y, u, v, weight } of matches) {
    add([x, y, 1, 0, 0, 0, -u * x, -u * y, u], weight);
    add([0, 0, 0, x, y, 1, -v * x, -v * y, v], weight);
  }
  for (let row = 0; row < 8; row++) {
    const damping = row < 6 ? DAMPING : DAMPING * stiffness;
    system[10 * row] += damping;
    system[9 * row + 8] += damping * model[row];
  }
  return solve(system);
}

/** The model as a matrix between the two images' own coordinates. */
export function inPixels(model: Homography, from: Square, to: Square): Matrix<Float64Array<ArrayBuffer>> {
  const full = [...model, 1];
  // From the first image's pixels, still to the second one's square.
  const rowFromPixels = (row: number): number[] => {
    const alongX = full[3 * row] / from.side;
    const alongY = full[3 * row + 1] / from.side;
    return [alongX, alongY, full[3 * row + 2] - alongX * from.x - alongY * from.y];
  };
  const depthRow = rowFromPixels(2);
  const xRow = rowFromPixels(0).map((value, col) => value * to.side + to.x * depthRow[col]);
  const yRow = rowFromPixels(1).map((value, col) => value * to.side + to.y * depthRow[col]);
  const last = Math.abs(depthRow[2]) || 1;
  const cells = [...xRow, ...yRow, ...depthRow].map((value) => value / last);
  return { data: allocateCopy(Float64Array, cells), rows: 3, cols: 3 };
}
