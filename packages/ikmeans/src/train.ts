import type { MatrixLike } from "@vl/core";
import { checkSynchronous } from "@vl/core/authoring";
import { allRows, putTable, Solver } from "@vl/core/authoring/kmeans";
import { trainKernel } from "./generated/kernel";
import { finishTraining, planTraining } from "./plan";
import { quickStart, spreadDraws, spreadStart } from "./start";
import type { IkmeansOptions, IkmeansResult } from "./types";

/**
 * Clusters byte vectors, in exact integers.
 * @example const { model, assignments } = ikmeans(descriptors, { k: 256 });
 */
export function ikmeans(data: MatrixLike<Uint8Array>, options: IkmeansOptions): IkmeansResult {
  checkSynchronous("ikmeans", options);
  const plan = planTraining(data, options, false);
  const { matrix } = plan;
  return trainKernel.run(plan.job, (arena) => {
    const table = putTable(arena, matrix);
    const start = quickStart(plan) ?? spreadStart(table, matrix, spreadDraws(plan));
    const solver = new Solver(table, allRows(matrix.rows), start, plan.method);
    return finishTraining(plan, solver.train(plan.maxIterations, plan.onIteration));
  });
}
