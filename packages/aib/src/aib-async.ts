import { type Remote, readAsyncOptions, withWorkers } from "@vl/core/authoring/workers";
import { WORKER_SOURCE } from "./generated/worker";
import { kernel } from "./kernel";
import { finishMerging, planMerging } from "./plan";
import type { AibAsyncOptions, AibTable, AibTree } from "./types";
import type { AibService } from "./worker";

/**
 * `aib` on a worker, with the same result.
 * @example const tree = await aibAsync(table, { signal });
 */
export async function aibAsync(table: AibTable, options: AibAsyncOptions = {}): Promise<AibTree> {
  const plan = planMerging(table, options, true);
  const { job, advance, matrix } = plan;
  const { signal } = readAsyncOptions(options);
  const crew = { kernel, source: WORKER_SOURCE, job, threads: 1, signal, advance };
  return withWorkers(crew, async ([worker]: Remote<AibService>[]) => {
    const data = matrix.data.slice();
    return finishMerging(
      plan,
      await worker.call("mergeAll", [{ ...matrix, data }, plan.clusterNull], [data.buffer]),
    );
  });
}
