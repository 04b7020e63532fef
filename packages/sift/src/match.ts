import type { MatrixLike } from "@vl/core";
import { checkSynchronous } from "@vl/core/authoring";
import { matchKernel } from "./generated/kernel";
import { matchesOf, planMatching, reverseJob } from "./match-plan";
import { type Descriptors, findNearest } from "./match-search";
import type { Matches, MatchOptions } from "./types";

/**
 * Pairs each descriptor of `a` with its nearest in `b`, if that is clearly nearer than the second nearest.
 * @example const { pairs } = matchDescriptors(left.descriptors, right.descriptors, { mutual: true });
 */
export function matchDescriptors(
  first: MatrixLike<Descriptors>,
  second: MatrixLike<Descriptors>,
  options: MatchOptions = {},
): Matches {
  checkSynchronous("matchDescriptors", options);
  const plan = planMatching(first, second, options);
  return matchKernel.run(plan.job, (arena) => {
    const forward = findNearest(arena, plan);
    return matchesOf(forward, plan.mutual ? findNearest(arena, reverseJob(plan, forward)) : undefined);
  });
}
