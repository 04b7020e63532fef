import type { MatrixLike } from "@vl/core";
import { checkSynchronous } from "@vl/core/authoring";
import { matchKernel } from "./generated/kernel";
import { matchesOf, nearestQueries, planMatching, reverseJob } from "./match-plan";
import { type Descriptors, findNearest } from "./match-search";
import type { Matches, MatchOptions } from "./types";

/** If one set is this small, measuring every pair once is quicker than two pruned searches. */
const MOST_ROWS_FOR_ONE_PASS = 400;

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
    const isSmall = Math.min(plan.queries.rows, plan.targets.rows) <= MOST_ROWS_FOR_ONE_PASS;
    const forward = findNearest(arena, plan, plan.mutual && isSmall);
    if (!plan.mutual || isSmall) return matchesOf(forward, forward.back);
    const reverse = findNearest(arena, reverseJob(plan, forward));
    return matchesOf(forward, nearestQueries(plan, forward, reverse));
  });
}
