// Trains a tree, or a subtree, on one thread.
import type { Matrix, Random } from "@vl/core";
import { type Arena, log } from "@vl/core/authoring";
import {
  allRows,
  type KmeansKernel,
  type Method,
  putTable,
  Solver,
  startFromData,
} from "@vl/core/authoring/kmeans";

export interface Shape {
  k: number;
  depth: number;
  maxIterations: number;
  method: Method;
}

/** Consecutive nodes of a model. */
export interface Nodes {
  nodeSizes: Uint32Array;
  centers: Uint8Array;
}

// Progress is reported in about this many steps.
const PROGRESS_STEPS = 50;

/** The most centres that `rows` vectors can give: no level has more than there are vectors. */
export function mostCentres(rows: number, { k, depth }: Pick<Shape, "k" | "depth">): number {
  let total = 0;
  for (let level = 1; level <= depth; level++) total += Math.min(rows, k ** level);
  return total;
}

/** Records one level of the paths of `rows`, and gives each cluster's rows in their old order. */
export function splitRows(
  rows: Uint32Array,
  assignments: Uint32Array,
  k: number,
  record: (row: number, cluster: number) => void,
): Uint32Array[] {
  const ends = new Uint32Array(k + 1);
  for (let i = 0; i < rows.length; i++) {
    record(rows[i], assignments[i]);
    ends[assignments[i] + 1]++;
  }
  for (let cluster = 1; cluster < k; cluster++) ends[cluster] += ends[cluster - 1];
  const sorted = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) sorted[ends[assignments[i]]++] = rows[i];
  return Array.from({ length: k }, (_, cluster) =>
    sorted.subarray(cluster > 0 ? ends[cluster - 1] : 0, ends[cluster]),
  );
}

/** Fills `paths`, and gives the nodes depth first. `advance` counts vectors times levels. */
export function growTree(
  arena: Arena<KmeansKernel>,
  matrix: Matrix<Uint8Array>,
  shape: Shape,
  random: Random,
  paths: Uint32Array,
  advance: (amount: number) => void,
): Nodes {
  const { depth, maxIterations, method } = shape;
  const table = putTable(arena, matrix);
  const nodeSizes: number[] = [];
  const centers = new Uint8Array(mostCentres(matrix.rows, shape) * matrix.cols);
  let centersEnd = 0;
  let unreported = 0;

  const grow = (rows: Uint32Array, level: number): void => {
    const k = Math.min(shape.k, rows.length);
    nodeSizes.push(k);
    if (k === 0) return;
    const solver = new Solver(table, rows, startFromData(matrix, rows, k, random), method);
    const trained = solver.train(maxIterations, undefined, false);
    centers.set(trained.centers, centersEnd);
    centersEnd += trained.centers.length;
    const clusters = splitRows(rows, trained.assignments, k, (row, cluster) => {
      paths[row * depth + level] = cluster;
    });
    log(
      "debug",
      () => `hikmeans: ${rows.length} vectors into ${k} clusters in ${trained.iterations} updates`,
    );
    unreported += rows.length;
    if (unreported * PROGRESS_STEPS >= paths.length) {
      advance(unreported);
      unreported = 0;
    }
    if (level + 1 < depth) for (const cluster of clusters) grow(cluster, level + 1);
  };

  grow(allRows(matrix.rows), 0);
  if (unreported > 0) advance(unreported);
  arena.release(table.address);
  return { nodeSizes: Uint32Array.from(nodeSizes), centers: centers.subarray(0, centersEnd) };
}
