import type { MatrixLike } from "@vl/core";
import {
  ASYNC_OPTION_NAMES,
  type Remote,
  readAsyncOptions,
  snapshot,
  withWorkers,
} from "@vl/core/authoring/workers";
import { type framesKernel, matchKernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { type MatchAsyncOptions, matchesOf, nearestQueries, planMatching, reverseJob } from "./match-plan";
import { type Descriptors, type Nearest, type NearestJob, noneNearest, rowsFrom } from "./match-search";
import type { MatchService } from "./match-service";
import type { Matches } from "./types";

// Each worker lays all the targets out for itself, which fewer queries than this do not repay.
const LEAST_QUERIES_PER_WORKER = 256;

async function findInShares(workers: Remote<MatchService>[], job: NearestJob): Promise<Nearest> {
  const found = noneNearest(job.queries.rows);
  const boundary = (index: number): number => Math.floor((index * job.queries.rows) / workers.length);
  const shares = workers.map(async (worker, index) => {
    const first = boundary(index);
    // A view would take the whole of its buffer along.
    const queries = snapshot(rowsFrom(job.queries, first, boundary(index + 1) - first));
    const { rows, distances } = await worker.call(
      "findNearest",
      [{ ...job, queries }],
      [queries.data.buffer as ArrayBuffer],
    );
    found.rows.set(rows, first);
    found.distances.set(distances, first);
  });
  await Promise.all(shares);
  return found;
}

/**
 * `matchDescriptors` on workers, with the same result.
 * @example const { pairs } = await matchDescriptorsAsync(left.descriptors, right.descriptors, { signal });
 */
export async function matchDescriptorsAsync(
  first: MatrixLike<Descriptors>,
  second: MatrixLike<Descriptors>,
  options: MatchAsyncOptions = {},
): Promise<Matches> {
  const checked = planMatching(first, second, options, ASYNC_OPTION_NAMES);
  const { threads, signal } = readAsyncOptions(options);
  const plan = snapshot(checked);
  const crew = {
    ...WORKERS,
    // The package's one service is typed for its other kernel.
    kernel: matchKernel as unknown as typeof framesKernel,
    job: plan.job,
    threads: Math.max(1, Math.min(threads, Math.floor(plan.queries.rows / LEAST_QUERIES_PER_WORKER))),
    signal,
  };
  return withWorkers(crew, async (workers) => {
    const forward = await findInShares(workers, plan);
    if (!plan.mutual) return matchesOf(forward);
    const reverse = await findInShares(workers, reverseJob(plan, forward));
    return matchesOf(forward, nearestQueries(plan, forward, reverse));
  });
}
