// What the synchronous and the asynchronous training share.
import { type Matrix, type MatrixLike, VlError } from "@vl/core";
import { allocateCopy, checkByteRows, checkOptionNames, choiceOption, log } from "@vl/core/authoring";
import {
  checkTrainingData,
  chooseMethod,
  KMEANS_OPTION_NAMES,
  type KmeansSettings,
  type Method,
  type OnIteration,
  readKmeansOptions,
  type Trained,
} from "@vl/core/authoring/kmeans";
import { ASYNC_OPTION_NAMES } from "@vl/core/authoring/workers";
import type { IkmeansAsyncOptions, IkmeansResult } from "./types";

export interface Plan extends Omit<KmeansSettings, "method"> {
  matrix: Matrix<Uint8Array>;
  init: "data" | "random" | "kmeans++" | Uint8Array;
  method: Method;
  job: string;
  onIteration: OnIteration;
}

function readInit(init: IkmeansAsyncOptions["init"], k: number, cols: number): Plan["init"] {
  if (typeof init !== "object") return choiceOption("init", init ?? "data", ["data", "random", "kmeans++"]);
  const centers = checkByteRows("init", init);
  if (centers.rows === k && centers.cols === cols) return new Uint8Array(centers.data);
  throw new VlError(
    "INVALID_OPTION",
    `init must be k × data.cols = ${k} × ${cols}; got ${centers.rows} × ${centers.cols}.`,
  );
}

export function planTraining(
  data: MatrixLike<Uint8Array>,
  options: IkmeansAsyncOptions,
  isAsync: boolean,
): Plan {
  const matrix = checkTrainingData(data);
  checkOptionNames(options, [...KMEANS_OPTION_NAMES, "init", ...(isAsync ? ASYNC_OPTION_NAMES : [])]);
  const settings = readKmeansOptions(options);
  const { k, maxIterations, onProgress } = settings;
  if (k > matrix.rows)
    throw new VlError("INVALID_OPTION", `k is ${k}, which is more than the ${matrix.rows} vectors in data.`);
  const init = readInit(options.init, k, matrix.cols);
  const method = chooseMethod(matrix, settings);
  const job = `ikmeans on ${matrix.rows} × ${matrix.cols} with k = ${k}`;
  log("info", () => `${job}, by the ${method} method`);
  const onIteration: OnIteration = (done, changes) => {
    log("debug", () => `ikmeans: after update ${done}, ${changes} vectors changed cluster`);
    if (changes > 0 && done < maxIterations) onProgress?.({ done, total: maxIterations });
  };
  return { ...settings, matrix, init, method, job, onIteration };
}

export function finishTraining(
  { matrix, k, maxIterations, onProgress }: Plan,
  trained: Trained,
): IkmeansResult {
  const { iterations, converged } = trained;
  const result = {
    model: { centers: { data: allocateCopy(Uint8Array, trained.centers), rows: k, cols: matrix.cols } },
    assignments: allocateCopy(Uint32Array, trained.assignments),
    iterations,
    converged,
    distortion: trained.sumOfSquares / matrix.rows,
  };
  log(
    converged ? "info" : "warn",
    () => `ikmeans: ${converged ? "converged" : "not converged"} after ${iterations} updates`,
  );
  const total = Math.max(1, maxIterations);
  onProgress?.({ done: total, total });
  return result;
}
