import type { MatrixLike } from "@vl/core";
import { allRows, trainOnShards } from "@vl/core/authoring/kmeans";
import { readAsyncOptions, snapshot, withWorkers } from "@vl/core/authoring/workers";
import { trainKernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { finishTraining, planTraining } from "./plan";
import { quickStart, spreadDraws } from "./start";
import type { IkmeansAsyncOptions, IkmeansResult } from "./types";

/**
 * `ikmeans` on workers, with the same result.
 * @example const { model } = await ikmeansAsync(descriptors, { k: 256, signal });
 */
export async function ikmeansAsync(
  data: MatrixLike<Uint8Array>,
  options: IkmeansAsyncOptions,
): Promise<IkmeansResult> {
  const plan = planTraining(data, options, true);
  const { threads, signal } = readAsyncOptions(options);
  const matrix = snapshot(plan.matrix);
  // Drawn now, so that other uses of the caller's generator meanwhile cannot change the result.
  const quick = quickStart(plan);
  const draws = quick ? new Float64Array(0) : spreadDraws(plan);
  const crew = {
    ...WORKERS,
    kernel: trainKernel,
    job: plan.job,
    threads: Math.min(threads, matrix.rows),
    signal,
  };
  return withWorkers(crew, async (workers) => {
    const start = quick ?? (await workers[0].call("spreadStart", [matrix, draws]));
    return finishTraining(
      plan,
      await trainOnShards(workers, { ...plan, matrix, rows: allRows(matrix.rows), start }),
    );
  });
}
