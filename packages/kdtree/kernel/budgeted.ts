// Best-bin-first search through all the trees at once.
import { get, set } from "@vl/core/kernel/array";
import { Batch } from "./batch";
import { roundPoints, roundRow } from "./coarse";
import { Forest, rootOf } from "./forest";
import { LANES, MOST_LANES, retireLanes, stepByteLanes, stepLanes, TO_CHILD } from "./lanes";
import { measureListed } from "./measure";
import { clearPending, fileEntries, takeEntries } from "./pending";

/** More lanes stray further from the best order, so each must be paid for by this much budget. */
const BUDGET_PER_LANE: usize = 8;
const BATCH_POINTS: usize = 32;

export function searchWithin<T extends number>(forest: Forest, batch: Batch, budget: usize): void {
  if (sizeof<T>() > 1 && changetype<usize>(forest.coarse)) {
    roundPoints<T>(forest.coarse, forest.points, forest.count);
    roundRow<T>(forest.coarse, batch.query, forest.coarse.query);
  }
  const pending = forest.pending;
  clearPending(pending);
  for (let tree = <i32>forest.trees - 1; tree >= 0; tree--) {
    store<f32>(pending.end, 0);
    store<i32>(pending.end + pending.toChild, rootOf(forest, tree));
    fileEntries(pending, pending.end + 4);
  }
  const lanes = max<usize>(1, min<usize>(MOST_LANES, budget / BUDGET_PER_LANE));
  let busy = LANES;
  let measured: usize = 0;
  forest.visited = 0;
  while (forest.visited < budget) {
    const reach = batch.reach();
    if (sizeof<T>() === 1) stepByteLanes(forest, batch.query, busy, reach);
    else stepLanes<T>(forest, batch.query, busy, reach);
    // No more lanes than the budget has points left.
    busy = takeEntries(pending, busy, LANES + min(lanes, budget - forest.visited) * 4, TO_CHILD, reach);
    if (busy === LANES) break;
    busy = retireLanes(forest, busy);
    // The search seldom stops early, so it can let its points gather, and wait for them all at once.
    if (forest.visited - measured < BATCH_POINTS) continue;
    measureListed<T>(forest, batch, forest.visits + measured * 4, forest.visited - measured, true);
    measured = forest.visited;
  }
  measureListed<T>(forest, batch, forest.visits + measured * 4, forest.visited - measured, true);
  for (let visit: usize = 0; visit < forest.visited; visit++)
    set<u32>(forest.seen, get<u32>(forest.visits, visit) >> 5, 0);
}
