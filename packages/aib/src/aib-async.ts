import { onWorker } from "@vl/core/authoring/workers";
import { kernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { finishMerging, planMerging } from "./plan";
import type { AibAsyncOptions, AibTable, AibTree } from "./types";

/**
 * `aib` on a worker, with the same result.
 * @example const tree = await aibAsync(table, { signal });
 */
export async function aibAsync(table: AibTable, options: AibAsyncOptions = {}): Promise<AibTree> {
  const plan = planMerging(table, options, true);
  const { job, advance, matrix, clusterNull } = plan;
  return finishMerging(
    plan,
    await onWorker({ ...WORKERS, kernel, job, advance }, options, "mergeAll", [matrix, clusterNull]),
  );
}
