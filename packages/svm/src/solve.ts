// Trains one class against the rest, on the calling thread or on a worker.
import type { Matrix } from "@vl/core";
import { eachBand, rejectData } from "./data";
import { newSolver, type TrainKernelArena } from "./generated/kernel";
import type { Cells } from "./types";

/** What all classes have in common. */
export interface Problem {
  matrix: Matrix<Cells>;
  labels: Int32Array;
  /** Each row's weight over λ n. */
  costs: Float64Array;
  /** As kernel/losses.ts numbers them. */
  loss: number;
  biasMultiplier: number;
  tolerance: number;
  maxEpochs: number;
}

export interface Target {
  label: number;
  seed: number;
}

export interface Solution {
  weights: Float32Array;
  bias: number;
  /** Over λ. */
  objective: number;
  converged: boolean;
}

/** Copies a problem into the kernel, and returns the function that solves it. That advances by `maxEpochs` in all. */
export function loadProblem(
  arena: TrainKernelArena,
  problem: Problem,
  advance: (epochs: number) => void,
): (target: Target) => Solution {
  const { matrix, loss, biasMultiplier, tolerance, maxEpochs } = problem;
  const { exports } = arena;
  const areBytes = matrix.data.BYTES_PER_ELEMENT === 1;
  const rows = exports.newRows(matrix.rows, matrix.cols, areBytes);
  eachBand(arena, matrix, areBytes ? Uint8Array : Float32Array, (band, count) => {
    if (!exports.addRows(rows, band, count)) rejectData(matrix);
  });
  const [labels, costs] = [arena.put(problem.labels), arena.put(problem.costs)];

  return ({ label, seed }) => {
    const start = arena.reserve(0);
    const solver = newSolver(arena, { rows, labels, costs, positive: label, loss, biasMultiplier, seed });
    let [done, converged] = [0, false];
    while (done < maxEpochs) {
      exports.improve(solver, tolerance, maxEpochs);
      if (!Number.isFinite(exports.objectiveOf(solver))) rejectData(matrix);
      converged = exports.dualityGap(solver) <= tolerance;
      const epochs = converged ? maxEpochs : Math.min(maxEpochs, Math.floor(exports.epochsOf(solver)));
      advance(epochs - done);
      done = epochs;
    }
    const weights = arena.view(Float32Array, exports.weightsOf(solver), matrix.cols).slice();
    const solution = {
      weights,
      bias: exports.biasOf(solver),
      objective: exports.objectiveOf(solver),
      converged,
    };
    arena.release(start);
    return solution;
  };
}
