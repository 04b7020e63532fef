import { VlError } from "@vl/core";
import { checkOptionNames, checkSynchronous, choiceOption, numberOption, reject } from "@vl/core/authoring";
import {
  checkCount,
  checkStart,
  checkVectors,
  type Supervision,
  supervise,
  TRAINING_OPTION_NAMES,
  type Vectors,
} from "@vl/core/authoring/dense";
import { ASYNC_OPTION_NAMES, adopted, onWorker } from "@vl/core/authoring/workers";
import { trainKernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { checkModel, LEAST_VARIANCE } from "./model";
import { type Problem, solve } from "./solve";
import type { GmmAsyncOptions, GmmOptions, GmmResult, VectorsLike } from "./types";

const MOST_MODES = 1e5;

function readInit(init: GmmOptions["init"], k: number, vectors: Vectors): Problem["init"] {
  if (typeof init !== "object") return choiceOption("init", init ?? "kmeans", ["kmeans", "random"]);
  const model = checkModel("init", init);
  checkStart("init.means", model.means, k, vectors);
  return model;
}

function readFloors(floor: GmmOptions["varianceFloor"] = 1e-4, cols: number): Float64Array {
  const checked = (value: unknown): number => numberOption("varianceFloor", value, 2 * LEAST_VARIANCE, 1e24);
  if (typeof floor !== "object" || !floor) return new Float64Array(cols).fill(checked(floor));
  if (floor.length !== cols)
    reject("INVALID_OPTION", "varianceFloor.length", `${cols}, one for each column`, floor.length);
  return Float64Array.from(floor, checked);
}

function plan(
  data: VectorsLike,
  options: GmmAsyncOptions,
  otherNames: readonly (keyof GmmAsyncOptions)[],
): Supervision & { problem: Problem; job: string } {
  const vectors = checkVectors("data", data);
  checkOptionNames(options, [...TRAINING_OPTION_NAMES, "varianceFloor", ...otherNames]);
  const k = checkCount("k", options.k, vectors);
  if (k > MOST_MODES)
    throw new VlError("LIMIT_EXCEEDED", `A mixture has at most ${MOST_MODES} modes; k is ${k}.`);
  const init = readInit(options.init, k, vectors);
  const floors = readFloors(options.varianceFloor, vectors.cols);
  const supervision = supervise(options, typeof init === "object");
  const job = `gmm on ${vectors.rows} × ${vectors.cols} with k = ${k}`;
  return { ...supervision, job, problem: { ...supervision.runs, vectors, k, init, floors } };
}

/**
 * Fits a mixture of Gaussians with diagonal covariances, by expectation-maximisation.
 * @example const { model } = gmm(descriptors, { k: 64 });
 */
export function gmm(data: VectorsLike, options: GmmOptions): GmmResult {
  checkSynchronous("gmm", options);
  const { problem, job, advance, finish } = plan(data, options, []);
  const { result, state } = trainKernel.run(job, (arena) => solve(arena, problem, advance));
  finish(state);
  return result;
}

/**
 * `gmm` on one worker, with the same result.
 * @example const { model } = await gmmAsync(descriptors, { k: 64, signal });
 */
export async function gmmAsync(data: VectorsLike, options: GmmAsyncOptions): Promise<GmmResult> {
  const { problem, job, advance, finish } = plan(data, options, ASYNC_OPTION_NAMES);
  const { result, state } = await onWorker(
    { ...WORKERS, kernel: trainKernel, job, advance },
    options,
    "solve",
    [problem],
  );
  finish(state);
  return adopted(result);
}
