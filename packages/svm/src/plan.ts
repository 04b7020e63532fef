// What `svm` and `svmAsync` do before and after the solving.
import { VlError } from "@vl/core";
import {
  allocate,
  allocateCopy,
  callbackOption,
  checkMemory,
  checkOptionNames,
  choiceOption,
  concatenate,
  integerOption,
  numberOption,
  randomOption,
} from "@vl/core/authoring";
import { checkData } from "./data";
import { checkPerRow, readLabels } from "./labels";
import type { Problem, Solution } from "./solve";
import type { SvmAsyncOptions, SvmData, SvmLabels, SvmResult } from "./types";

const NAMES = [
  "lambda",
  "loss",
  "weights",
  "biasMultiplier",
  "tolerance",
  "maxEpochs",
  "seed",
  "random",
  "onProgress",
] as const;
const LOSSES = ["hinge", "squared-hinge", "logistic"] as const;
/** The weights of more classes than this would push each other out of the cache. */
const LARGEST_TEAM = 16;

export interface Plan {
  job: string;
  problem: Problem;
  classes: Int32Array;
  names?: string[];
  /** The labels that get a row of weights. */
  targets: number[];
  lambda: number;
  advance(epochs: number): void;
}

function readCosts(weights: ArrayLike<number> | undefined, rows: number, lambda: number): Float64Array {
  const costs = new Float64Array(rows).fill(1 / (lambda * rows));
  if (weights === undefined) return costs;
  checkPerRow("INVALID_OPTION", "weights", weights, rows);
  for (let row = 0; row < rows; row++) {
    const weight = weights[row];
    costs[row] *=
      typeof weight === "number" && weight >= 0 && weight <= 1e12
        ? weight
        : numberOption(`weights[${row}]`, weight, 0, 1e12);
  }
  if (!costs.some(Boolean)) throw new VlError("INVALID_OPTION", "weights must not all be 0.");
  return costs;
}

export function planTraining(
  data: SvmData,
  givenLabels: SvmLabels,
  options: SvmAsyncOptions,
  isAsync = false,
): Plan {
  const matrix = checkData(data);
  const { labels, classes, names } = readLabels(givenLabels, matrix.rows);
  checkOptionNames(options, isAsync ? [...NAMES, "threads", "signal"] : NAMES);
  const {
    lambda = 1 / matrix.rows,
    loss = "hinge",
    biasMultiplier = 1,
    tolerance = 0.005,
    maxEpochs = 1000,
  } = options;
  const problem = {
    matrix,
    labels,
    costs: readCosts(options.weights, matrix.rows, numberOption("lambda", lambda, 1e-15, 1e15)),
    loss: LOSSES.indexOf(choiceOption("loss", loss, LOSSES)),
    biasMultiplier: numberOption("biasMultiplier", biasMultiplier, 0, 1e10),
    tolerance: numberOption("tolerance", tolerance, 0, 1),
    maxEpochs: integerOption("maxEpochs", maxEpochs, 1, 1e9),
  };
  const onProgress = callbackOption("onProgress", options.onProgress);
  const job = `svm on ${matrix.rows} × ${matrix.cols} values of ${classes.length} classes`;
  checkMemory(job, 4 * classes.length * matrix.cols);
  const seed = randomOption(options).uint32();
  const targets = Array.from(classes.subarray(classes.length === 2 ? 1 : 0));
  let done = 0;
  const advance = (epochs: number): void => {
    done += epochs;
    onProgress?.({ done, total: targets.length * maxEpochs });
  };
  return { job, problem: { ...problem, seed }, classes, names, targets, lambda, advance };
}

/** The targets in teams of about one size, at least one for each thread. */
export function teamsOf({ targets }: Plan, threads: number): number[][] {
  const count = Math.max(threads, Math.ceil(targets.length / LARGEST_TEAM));
  const start = (team: number): number => Math.floor((team * targets.length) / count);
  return Array.from({ length: count }, (_, team) => targets.slice(start(team), start(team + 1)));
}

export function finishTraining({ problem, classes, names, lambda }: Plan, solutions: Solution[]): SvmResult {
  const rows = solutions.length;
  const { cols } = problem.matrix;
  const data = concatenate(
    allocate(Float32Array, rows * cols),
    solutions.map(({ weights }) => weights),
  );
  return {
    model: {
      classes: allocateCopy(Int32Array, classes),
      weights: { data, rows, cols },
      biases: allocateCopy(
        Float32Array,
        solutions.map(({ bias }) => bias),
      ),
      ...(names && { names }),
    },
    objectives: allocateCopy(
      Float64Array,
      solutions.map(({ objective }) => objective * lambda),
    ),
    converged: solutions.every(({ converged }) => converged),
  };
}
