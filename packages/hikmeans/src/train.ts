import type { MatrixLike } from "@vl/core";
import { checkSynchronous } from "@vl/core/authoring";
import { trainKernel } from "./generated/kernel";
import { growTree } from "./grow";
import { finishTraining, planTraining } from "./plan";
import type { HikmeansOptions, HikmeansResult } from "./types";

/**
 * Trains a vocabulary tree: k-means on the vectors, then again within each cluster, `depth` levels down.
 * @example const { model, paths } = hikmeans(descriptors, { k: 10, depth: 4 });
 */
export function hikmeans(data: MatrixLike<Uint8Array>, options: HikmeansOptions): HikmeansResult {
  checkSynchronous("hikmeans", options);
  const plan = planTraining(data, options, false);
  const { matrix, shape, random, paths, advance } = plan;
  return finishTraining(plan, [
    trainKernel.run(plan.job, (arena) => growTree(arena, matrix, shape, random, paths, advance)),
  ]);
}
