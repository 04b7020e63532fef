// The queries of one call, with room for their results.
import { release, reserveZeros } from "@vl/core/kernel/arena";
import { bump, countsToStarts, get, set } from "@vl/core/kernel/array";
import { sortBest } from "./best";
import { Forest } from "./forest";
import { nodeAt } from "./node";

@unmanaged
export class Batch {
  queries: usize;
  count: usize;
  k: usize;
  /** k f64 and k u32 for each query. */
  allDistances: usize;
  allIndices: usize;
  /** The query in hand, and its best points so far. */
  query: usize;
  distances: usize;
  indices: usize;
  /** Sums of floats may round below the true distance, which bounds are for. This factor makes up for it. */
  allowance: f64;
  comparisons: f64;

  /** The greatest bound with which a point could still join the best. */
  @inline
  reach(): f64 {
    return load<f64>(this.distances) * this.allowance;
  }
}

export function beginQuery(forest: Forest, batch: Batch, row: usize): void {
  const k = batch.k;
  batch.query = batch.queries + row * forest.rowBytes;
  batch.distances = batch.allDistances + row * k * 8;
  batch.indices = batch.allIndices + row * k * 4;
  for (let slot: usize = 0; slot < k; slot++) {
    set<f64>(batch.distances, slot, Infinity);
    set<i32>(batch.indices, slot, -1);
  }
}

export function finishQuery(batch: Batch): void {
  sortBest(batch.distances, batch.indices, batch.k);
}

/** Writes the u32 rows of the queries in the order of the first tree's cells, so that each finds much in the cache. */
export function orderQueries<T extends number>(forest: Forest, batch: Batch, order: usize): void {
  const count = batch.count;
  const levels = max(0, 32 - <i32>clz(<u32>min(count, forest.count) >> 1));
  const cells = reserveZeros<u32>(count);
  const nodes = reserveZeros<i32>(count);
  const starts = reserveZeros<u32>(1 << levels);
  // A level at a time, so that the queries' waits for their nodes overlap.
  for (let level = 0; level < levels; level++) {
    for (let row: usize = 0; row < count; row++) {
      const index = get<i32>(nodes, row);
      const node = nodeAt<T>(forest.nodes, index);
      const side = node.sideOf<T>(get<T>(batch.queries + row * forest.rowBytes, node.axis));
      set<u32>(cells, row, get<u32>(cells, row) * 2 + side);
      set<i32>(nodes, row, max(index, node.child(side)));
    }
  }
  for (let row: usize = 0; row < count; row++) bump<u32>(starts, get<u32>(cells, row), 1);
  countsToStarts(starts, 1 << levels, 0);
  for (let row: usize = 0; row < count; row++)
    set<u32>(order, bump<u32>(starts, get<u32>(cells, row), 1), row);
  release(cells);
}
