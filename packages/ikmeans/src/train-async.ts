import type { MatrixLike } from "@vl/core";
import { gatherRows } from "@vl/core/authoring";
import { allRows, trainOnShards } from "@vl/core/authoring/kmeans";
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
  const rows = allRows(matrix.rows);
  const { threads, signal } = readAsyncOptions(options);
  const spreadOn = (worker: Remote<IkmeansService>): Promise<Uint8Array> => {
    const whole = gatherRows(matrix, rows);
    return worker.call("spreadStart", [whole, spreadDraws(plan)], [whole.data.buffer]);
  };
  const crew = { kernel, source: WORKER_SOURCE, job, threads: Math.min(threads, matrix.rows), signal };
  return withWorkers(crew, async (workers: Remote<IkmeansService>[]) => {
    const start = quickStart(plan) ?? (await spreadOn(workers[0]));
    return finishTraining(plan, await trainOnShards(workers, { ...plan, rows, start }));
  });
}
