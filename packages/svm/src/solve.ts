// Trains classes against the rest, on the calling thread or on a worker.
import type { Matrix } from "@vl/core";
import { eachBand, rejectData } from "./data";
import { newSolver, type TrainKernelArena } from "./generated/kernel";
import type { Cells } from "./types";

/** Sets the seeds of the rounds far apart. */
const GOLDEN_STEP = 0x9e3779b9;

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
  seed: number;
}

export interface Solution {
  weights: Float32Array;
  bias: number;
  /** Over λ. */
  objective: number;
  converged: boolean;
}

/** Copies a problem into the kernel, and returns the function that solves it for a team of labels. Each advances by `maxEpochs`. */
export function loadProblem(
  arena: TrainKernelArena,
  problem: Problem,
  advance: (epochs: number) => void,
): (team: number[]) => Solution[] {
  const { matrix, loss, biasMultiplier, tolerance, maxEpochs } = problem;
  const { exports } = arena;
  const areBytes = matrix.data.BYTES_PER_ELEMENT === 1;
  const rows = exports.newRows(matrix.rows, matrix.cols, areBytes);
  eachBand(arena, matrix, areBytes ? Uint8Array : Float32Array, (band, count) => {
    if (!exports.addRows(rows, band, count)) rejectData(matrix);
  });
  const labels = arena.put(problem.labels);
  const costs = arena.put(problem.costs);

  return (team) => {
    const start = arena.reserve(0);
    const runs = team.map((positive) => ({
      solver: newSolver(arena, { rows, labels, costs, positive, loss, biasMultiplier }),
      epochs: 0,
      converged: false,
    }));
    const list = arena.reserve(4 * team.length);
    for (let round = 0, open = runs; open.length > 0; round++) {
      arena.view(Uint32Array, list, open.length).set(open.map(({ solver }) => solver));
      exports.runRound(list, open.length, tolerance, maxEpochs, problem.seed ^ Math.imul(round, GOLDEN_STEP));
      for (const run of open) {
        if (!Number.isFinite(exports.objectiveOf(run.solver))) rejectData(matrix);
        run.converged = exports.dualityGap(run.solver) <= tolerance;
        const epochs = run.converged
          ? maxEpochs
          : Math.min(maxEpochs, Math.floor(exports.epochsOf(run.solver)));
        advance(epochs - run.epochs);
        run.epochs = epochs;
      }
      open = open.filter(({ epochs }) => epochs < maxEpochs);
    }
    const solutions = runs.map(({ solver, converged }) => ({
      weights: arena.view(Float32Array, exports.weightsOf(solver), matrix.cols).slice(),
      bias: exports.biasOf(solver),
      objective: exports.objectiveOf(solver),
      converged,
    }));
    arena.release(start);
    return solutions;
  };
}
