import { release, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get } from "@vl/core/kernel/array";
import { Batch, beginQuery, finishQuery, orderQueries } from "./batch";
import { searchWithin } from "./budgeted";
import { searchExactly } from "./exact";
import { Forest } from "./forest";
import { tabulatePackings } from "./lanes";

function searchAll<T extends number>(forest: Forest, batch: Batch, budget: usize): void {
  const order = reserveArray<u32>(batch.count);
  batch.allowance = 1 + (sizeof<T>() === 4 ? <f64>forest.rowBytes * 1e-8 + 1e-6 : 1e-9);
  orderQueries<T>(forest, batch, order);
  if (budget >= forest.count) {
    searchExactly<T>(forest, batch, order);
    return;
  }
  tabulatePackings();
  for (let turn: usize = 0; turn < batch.count; turn++) {
    beginQuery(forest, batch, get<u32>(order, turn));
    searchWithin<T>(forest, batch, budget);
    finishQuery(batch);
  }
}

/** Returns how many distances it measured. */
export function search(
  forest: Forest,
  queries: usize,
  count: usize,
  k: usize,
  budget: usize,
  distances: usize,
  indices: usize,
): f64 {
  const batch = changetype<Batch>(reserveZeros<u8>(offsetof<Batch>()));
  batch.queries = queries;
  batch.count = count;
  batch.k = k;
  batch.allDistances = distances;
  batch.allIndices = indices;
  if (forest.valueBytes === 1) searchAll<u8>(forest, batch, budget);
  else if (forest.valueBytes === 4) searchAll<f32>(forest, batch, budget);
  else searchAll<f64>(forest, batch, budget);
  const comparisons = batch.comparisons;
  release(changetype<usize>(batch));
  return comparisons;
}
