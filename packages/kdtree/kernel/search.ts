// Best-bin-first search through all the trees at once.
import { get, set } from "@vl/core/kernel/array";
import { sortBest } from "./best";
import { Forest, rootOf } from "./forest";
import { fillLanes, LANES, MOST_LANES, retireLanes, stepByteLanes, stepLanes } from "./lanes";
import { measure, measureVisits } from "./measure";
import { clearPending } from "./pending";

/** More lanes stray further from the best order, so each must be paid for by this much budget. */
const BUDGET_PER_LANE: usize = 8;
const BATCH_POINTS: usize = 32;

function isSeen(forest: Forest, point: u32): bool {
  return (get<u32>(forest.seen, point >> 5) & (1 << point)) !== 0;
}

/** Returns how many distances it measured. */
function searchOne<T extends number>(
  forest: Forest,
  query: usize,
  k: usize,
  budget: usize,
  distances: usize,
  indices: usize,
): usize {
  const count = forest.count;
  const isExact = budget >= count;
  // One tree is enough to be exact. Where it rules out little, as in many dimensions, a plain scan finishes sooner.
  const limit = isExact ? count / 32 + 64 : budget;
  // Sums of floats may round below the true distance, which the bounds are for.
  const allowance = 1 + (sizeof<T>() === 4 ? <f64>forest.rowBytes * 1e-8 + 1e-6 : 1e-9);
  for (let slot: usize = 0; slot < k; slot++) set<f64>(distances, slot, Infinity);
  memory.fill(indices, 0xff, k * 4);
  clearPending(forest.pending);
  const trees: usize = isExact ? 1 : forest.trees;
  for (let tree = <i32>trees - 1; tree >= 0; tree--) forest.pending.add(0, rootOf(forest, tree));
  const lanes: usize = isExact ? 1 : max<usize>(1, min<usize>(MOST_LANES, budget / BUDGET_PER_LANE));
  const batch: usize = isExact ? 1 : BATCH_POINTS;
  let busy = LANES;
  let measured: usize = 0;
  forest.visited = 0;
  while (forest.visited < limit) {
    const reach = load<f64>(distances) * allowance;
    if (sizeof<T>() === 1) stepByteLanes(forest, query, busy, reach);
    else stepLanes<T>(forest, query, busy, reach);
    // No more lanes than the budget has points left.
    busy = fillLanes(forest, busy, LANES + min(lanes, limit - forest.visited) * 8, reach);
    if (busy === LANES) break;
    busy = retireLanes(forest, busy);
    // A budgeted search seldom stops early, so it can let its points gather, and wait for them all at once.
    if (forest.visited - measured < batch) continue;
    measureVisits<T>(forest, query, measured, forest.visited, k, distances, indices);
    measured = forest.visited;
  }
  measureVisits<T>(forest, query, measured, forest.visited, k, distances, indices);
  const mustScan = isExact && forest.visited === limit;
  for (let point: u32 = 0; mustScan && point < <u32>count; point++) {
    if (!isSeen(forest, point)) measure<T>(forest, query, point, k, distances, indices);
  }
  for (let visit: usize = 0; visit < forest.visited; visit++)
    set<u32>(forest.seen, get<u32>(forest.visits, visit) >> 5, 0);
  sortBest(distances, indices, k);
  return mustScan ? count : forest.visited;
}

export function search(
  forest: Forest,
  queries: usize,
  count: usize,
  k: usize,
  budget: usize,
  distances: usize,
  indices: usize,
): f64 {
  let comparisons: f64 = 0;
  for (let row: usize = 0; row < count; row++) {
    const query = queries + row * forest.rowBytes;
    const rowDistances = distances + row * k * 8;
    const rowIndices = indices + row * k * 4;
    if (forest.valueBytes === 1)
      comparisons += <f64>searchOne<u8>(forest, query, k, budget, rowDistances, rowIndices);
    else if (forest.valueBytes === 4)
      comparisons += <f64>searchOne<f32>(forest, query, k, budget, rowDistances, rowIndices);
    else comparisons += <f64>searchOne<f64>(forest, query, k, budget, rowDistances, rowIndices);
  }
  return comparisons;
}
