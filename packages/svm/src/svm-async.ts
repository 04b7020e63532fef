import {
  buffersOf,
  canShareMemory,
  type Remote,
  readAsyncOptions,
  shareOut,
  snapshot,
  withWorkers,
} from "@vl/core/authoring/workers";
import { trainKernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { finishTraining, planTraining, teamsOf } from "./plan";
import type { SvmService } from "./service";
import type { SvmAsyncOptions, SvmData, SvmLabels, SvmResult } from "./types";

/**
 * `svm` on workers, with the same result. They share out the classes, and each holds a copy of the data.
 * @example const { model } = await svmAsync(histograms, labels, { signal });
 */
export async function svmAsync(
  data: SvmData,
  labels: SvmLabels,
  options: SvmAsyncOptions = {},
): Promise<SvmResult> {
  const plan = planTraining(data, labels, options, true);
  const { threads, signal } = readAsyncOptions(options);
  const { job, targets } = plan;
  const problem = { ...plan.problem, matrix: snapshot(plan.problem.matrix, canShareMemory()) };
  const advance = options.onProgress && plan.advance;
  const crew = {
    ...WORKERS,
    kernel: trainKernel,
    job,
    threads: Math.min(threads, targets.length),
    signal,
    advance,
  };
  return withWorkers(crew, async (workers: Remote<SvmService>[]) => {
    const lastTransfer = buffersOf(problem.matrix);
    await Promise.all(
      workers.map((worker) => worker.call("load", [problem], worker === workers.at(-1) ? lastTransfer : [])),
    );
    const solutions = await shareOut(workers, teamsOf(plan, workers.length), (worker, team) =>
      worker.call("solve", [team]),
    );
    return finishTraining(plan, solutions.flat());
  });
}
