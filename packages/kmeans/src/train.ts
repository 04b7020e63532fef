import { checkOptionNames, checkSynchronous, choiceOption, numberOption } from "@vl/core/authoring";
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
import { kernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { METRICS } from "./model";
import { type Problem, solve } from "./solve";
import type { KmeansAsyncOptions, KmeansOptions, KmeansResult, VectorsLike } from "./types";

function readInit(init: KmeansOptions["init"], k: number, vectors: Vectors): Problem["init"] {
  if (typeof init !== "object") return choiceOption("init", init ?? "kmeans++", ["kmeans++", "data"]);
  return checkStart("init", checkVectors("init", init), k, vectors);
}

function plan(
  data: VectorsLike,
  options: KmeansAsyncOptions,
  otherNames: readonly (keyof KmeansAsyncOptions)[],
): Supervision & { problem: Problem; job: string } {
  const vectors = checkVectors("data", data);
  checkOptionNames(options, [...TRAINING_OPTION_NAMES, "metric", "tolerance", ...otherNames]);
  const k = checkCount("k", options.k, vectors);
  const init = readInit(options.init, k, vectors);
  const metric = choiceOption("metric", options.metric ?? "l2", METRICS);
  const tolerance = numberOption("tolerance", options.tolerance ?? 1e-4, 0, 1);
  const supervision = supervise(options, typeof init === "object");
  const job = `kmeans on ${vectors.rows} × ${vectors.cols} with k = ${k}`;
  return { ...supervision, job, problem: { ...supervision.runs, vectors, k, init, metric, tolerance } };
}

/**
 * Clusters vectors by Lloyd's method. It skips most distances, and gives what measuring all would.
 * @example const { model, assignments } = kmeans(descriptors, { k: 256 });
 */
export function kmeans(data: VectorsLike, options: KmeansOptions): KmeansResult {
  checkSynchronous("kmeans", options);
  const { problem, job, advance, finish } = plan(data, options, []);
  const { result, state } = kernel.run(job, (arena) => solve(arena, problem, advance));
  finish(state);
  return result;
}

/**
 * `kmeans` on one worker, with the same result.
 * @example const { model } = await kmeansAsync(descriptors, { k: 256, signal });
 */
export async function kmeansAsync(data: VectorsLike, options: KmeansAsyncOptions): Promise<KmeansResult> {
  const { problem, job, advance, finish } = plan(data, options, ASYNC_OPTION_NAMES);
  const { result, state } = await onWorker({ ...WORKERS, kernel, job, advance }, options, "solve", [problem]);
  finish(state);
  return adopted(result);
}
