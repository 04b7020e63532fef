import { checkSynchronous } from "@vl/core/authoring";
import { trainKernel } from "./generated/kernel";
import { finishTraining, planTraining, teamsOf } from "./plan";
import { loadProblem } from "./solve";
import type { SvmData, SvmLabels, SvmOptions, SvmResult } from "./types";

/**
 * Trains a linear classifier. With more than two classes, each is trained against the rest.
 * @example const { model } = svm(histograms, labels, { lambda: 0.001 });
 */
export function svm(data: SvmData, labels: SvmLabels, options: SvmOptions = {}): SvmResult {
  checkSynchronous("svm", options);
  const plan = planTraining(data, labels, options);
  const solutions = trainKernel.run(plan.job, (arena) =>
    teamsOf(plan, 1).flatMap(loadProblem(arena, plan.problem, plan.advance)),
  );
  return finishTraining(plan, solutions);
}
