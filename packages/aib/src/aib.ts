import { checkSynchronous } from "@vl/core/authoring";
import { kernel } from "./generated/kernel";
import { mergeAll } from "./merge";
import { finishMerging, planMerging } from "./plan";
import type { AibOptions, AibTable, AibTree } from "./types";

/**
 * Merges the rows of a table two at a time, always the pair that loses least information about the labels.
 * @example const clusterOfWord = aibCut(aib(aibTable(words, labels)), 50);
 */
export function aib(table: AibTable, options: AibOptions = {}): AibTree {
  checkSynchronous("aib", options);
  const plan = planMerging(table, options, false);
  return finishMerging(
    plan,
    kernel.run(plan.job, (arena) => mergeAll(arena, plan.matrix, plan.clusterNull, plan.advance)),
  );
}
