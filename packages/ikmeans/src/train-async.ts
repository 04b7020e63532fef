import type { Matrix, MatrixLike } from "@vl/core";
import { trainOnShards } from "@vl/core/authoring/kmeans";
import { type Remote, readAsyncOptions, withWorkers } from "@vl/core/authoring/workers";
import { WORKER_SOURCE } from "./generated/worker";
import { kernel } from "./kernel";
import { finishTraining, planTraining } from "./plan";
import { quickStart, spreadDraws } from "./start";
import type { IkmeansAsyncOptions, IkmeansResult } from "./types";
import type { IkmeansService } from "./worker";

/**
 * `ikmeans` on workers, with the same result. Leave `data` unchanged until it settles.
 * @example const { model } = await ikmeansAsync(descriptors, { k: 256, signal });
 */
export async function ikmeansAsync(
  data: MatrixLike<Uint8Array>,
  options: IkmeansAsyncOptions,
): Promise<IkmeansResult> {
  const plan = planTraining(data, options, true);
  const { matrix, job } = plan;
  const { rows, cols } = matrix;
  const { threads, signal } = readAsyncOptions(options);
  const copyRows = (first: number, end: number): Matrix<Uint8Array<ArrayBuffer>> => ({
    data: new Uint8Array(matrix.data.subarray(first * cols, end * cols)),
    rows: end - first,
    cols,
  });
  const spreadOn = (worker: Remote<IkmeansService>): Promise<Uint8Array> => {
    const whole = copyRows(0, rows);
    return worker.call("spreadStart", [whole, spreadDraws(plan)], [whole.data.buffer]);
  };
  const crew = { kernel, source: WORKER_SOURCE, job, threads: Math.min(threads, rows), signal };
  return withWorkers(crew, async (workers: Remote<IkmeansService>[]) => {
    const start = quickStart(plan) ?? (await spreadOn(workers[0]));
    return finishTraining(plan, await trainOnShards(workers, { ...plan, rows, copyRows, start }));
  });
}
