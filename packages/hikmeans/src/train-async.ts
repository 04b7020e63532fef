// Large nodes are trained by all workers together, and each smaller subtree by one. A subtree of n vectors
// and h levels draws exactly n × h numbers, so each can be given its place in the generator's stream ahead.
import { type MatrixLike, Random, type RandomState } from "@vl/core";
import { gatherRows, skipDraws } from "@vl/core/authoring";
import { allRows, startFromData, trainOnShards } from "@vl/core/authoring/kmeans";
import { type Remote, readAsyncOptions, shareOut, snapshot, withWorkers } from "@vl/core/authoring/workers";
import { trainKernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { type Nodes, splitRows } from "./grow";
import { finishTraining, type Plan, planTraining } from "./plan";
import type { HikmeansService } from "./service";
import type { HikmeansAsyncOptions, HikmeansResult } from "./types";

type Workers = Remote<HikmeansService>[];

interface Subtree {
  rows: Uint32Array;
  level: number;
  state: RandomState;
  /** Its place among the model's parts. */
  part: number;
}

const NO_NODE: Nodes = {
  nodeSizes: /* @__PURE__ */ new Uint32Array(1),
  centers: /* @__PURE__ */ new Uint8Array(0),
};

/** Trains the nodes that are too large for one worker, and lists the subtrees below them. */
async function trainTop(plan: Plan, workers: Workers, parts: Nodes[]): Promise<Subtree[]> {
  const { matrix, shape, random, paths } = plan;
  const largestSubtree = Math.max(workers.length, matrix.rows / workers.length);
  const subtrees: Subtree[] = [];
  const visit = async (rows: Uint32Array, level: number): Promise<void> => {
    const part = parts.push(NO_NODE) - 1;
    if (rows.length <= largestSubtree) {
      if (rows.length > 0) subtrees.push({ rows, level, part, state: random.getState() });
      skipDraws(random, rows.length * (shape.depth - level));
      return;
    }
    const k = Math.min(shape.k, rows.length);
    const { centers, assignments } = await trainOnShards(workers, {
      ...shape,
      matrix,
      rows,
      start: startFromData(matrix, rows, k, random),
    });
    parts[part] = { nodeSizes: Uint32Array.of(k), centers };
    const clusters = splitRows(rows, assignments, k, (row, cluster) => {
      paths[row * shape.depth + level] = cluster;
    });
    plan.advance(rows.length);
    if (level + 1 < shape.depth) for (const cluster of clusters) await visit(cluster, level + 1);
  };
  await visit(allRows(matrix.rows), 0);
  return subtrees;
}

async function trainSubtree(
  { matrix, shape, paths }: Plan,
  worker: Workers[0],
  { rows, level, state }: Subtree,
): Promise<Nodes> {
  const depth = shape.depth - level;
  const own = gatherRows(matrix, rows);
  const grown = await worker.call("growTree", [own, { ...shape, depth }, state], [own.data.buffer]);
  for (let i = 0; i < rows.length; i++) {
    for (let step = 0; step < depth; step++)
      paths[rows[i] * shape.depth + level + step] = grown.paths[i * depth + step];
  }
  return grown;
}

/**
 * `hikmeans` on workers, with the same result.
 * @example const { model } = await hikmeansAsync(descriptors, { k: 10, depth: 6, signal });
 */
export async function hikmeansAsync(
  data: MatrixLike<Uint8Array>,
  options: HikmeansAsyncOptions,
): Promise<HikmeansResult> {
  const plan = planTraining(data, options, true);
  const { threads, signal } = readAsyncOptions(options);
  plan.matrix = snapshot(plan.matrix);
  if (options.random) {
    // The caller's generator advances now, so that other uses of it meanwhile cannot change the tree.
    plan.random = Random.fromState(options.random.getState());
    skipDraws(options.random, plan.paths.length);
  }
  const { job } = plan;
  const advance = options.onProgress && plan.advance;
  const crew = {
    ...WORKERS,
    kernel: trainKernel,
    job,
    threads: Math.min(threads, plan.matrix.rows),
    signal,
    advance,
  };
  return withWorkers(crew, async (workers: Workers) => {
    const parts: Nodes[] = [];
    // The largest go first, so that the workers finish together.
    const subtrees = (await trainTop(plan, workers, parts)).sort((a, b) => b.rows.length - a.rows.length);
    // Two subtrees in hand each, so that no worker waits while its next is being copied.
    await shareOut([...workers, ...workers], subtrees, async (worker, subtree) => {
      parts[subtree.part] = await trainSubtree(plan, worker, subtree);
    });
    return finishTraining(plan, parts);
  });
}
