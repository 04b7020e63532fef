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
  reject,
} from "@vl/core/authoring";
import { checkData } from "./data";
import type { Problem, Solution } from "./solve";
import type { SvmAsyncOptions, SvmData, SvmResult } from "./types";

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
const MOST_CLASSES = 65536;

export interface Plan {
  job: string;
  problem: Problem;
  classes: Int32Array;
  /** The labels that get a row of weights. */
  targets: number[];
  lambda: number;
  advance(epochs: number): void;
}

function checkPerRow(
  code: "INVALID_INPUT" | "INVALID_OPTION",
  name: string,
  values: ArrayLike<number>,
  rows: number,
): void {
  if (typeof values !== "object" || !Number.isInteger(values?.length))
    reject(code, name, "an array with a number for each row", values);
  if (values.length !== rows)
    reject(code, `${name}.length`, `${rows}, one for each row of data`, values.length);
}

function readLabels(given: ArrayLike<number>, rows: number): Int32Array {
  checkPerRow("INVALID_INPUT", "labels", given, rows);
  const labels = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    const label = given[row];
    if (typeof label !== "number" || (label | 0) !== label)
      reject("INVALID_INPUT", `labels[${row}]`, "a whole number within ±2³¹", label);
    labels[row] = label;
  }
  return labels;
}

function classesOf(labels: Int32Array): Int32Array {
  const classes = Int32Array.from(new Set(labels)).sort();
  if (classes.length < 2) {
    const found =
      labels.length > 0 ? `all ${labels.length} rows have the label ${labels[0]}` : "there are no rows";
    throw new VlError("INVALID_INPUT", `labels must hold two classes or more, but ${found}.`);
  }
  if (classes.length > MOST_CLASSES)
    throw new VlError(
      "LIMIT_EXCEEDED",
      `labels holds ${classes.length} classes, and the limit is ${MOST_CLASSES}.`,
    );
  return classes;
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
  givenLabels: ArrayLike<number>,
  options: SvmAsyncOptions,
  isAsync = false,
): Plan {
  const matrix = checkData(data);
  const labels = readLabels(givenLabels, matrix.rows);
  const classes = classesOf(labels);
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
  return { job, problem: { ...problem, seed }, classes, targets, lambda, advance };
}

/** The targets in teams of about one size, at least one for each thread. */
export function teamsOf({ targets }: Plan, threads: number): number[][] {
  const count = Math.max(threads, Math.ceil(targets.length / LARGEST_TEAM));
  const start = (team: number): number => Math.floor((team * targets.length) / count);
  return Array.from({ length: count }, (_, team) => targets.slice(start(team), start(team + 1)));
}

export function finishTraining({ problem, classes, lambda }: Plan, solutions: Solution[]): SvmResult {
  const [rows, cols] = [solutions.length, problem.matrix.cols];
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
    },
    objectives: allocateCopy(
      Float64Array,
      solutions.map(({ objective }) => objective * lambda),
    ),
    converged: solutions.every(({ converged }) => converged),
  };
}
