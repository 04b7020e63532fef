// Several descents advance in step, so that their cache misses overlap. Each is an f32 bound and an i32 child.
import { get, set } from "@vl/core/kernel/array";
import { Forest } from "./forest";
import { nodeAt, nodeBytes } from "./node";
import { clearPending, listFloor, takePending } from "./pending";
import { prefetch } from "./prefetch";

export const MOST_LANES: usize = 32;
export const LANES: usize = memory.data(8 * MOST_LANES, 8);

/** Starts descents until `lanesEnd` is reached or nothing within `reach` waits. Returns the end of the busy lanes. */
export function fillLanes(forest: Forest, busyEnd: usize, lanesEnd: usize, reach: f64): usize {
  const pending = forest.pending;
  let end = busyEnd;
  while (end < lanesEnd && pending.summary !== 0) {
    const entry = takePending(pending);
    if (<f64>listFloor(entry) > reach) clearPending(pending);
    store<u64>(end, load<u64>(changetype<usize>(entry)));
    end += usize(<f64>entry.bound <= reach) << 3;
  }
  return end;
}

/** Takes each lane that is at a node one step down on the query's side, and leaves the other side waiting. */
export function stepLanes<T extends number>(forest: Forest, query: usize, end: usize, reach: f64): void {
  const nodes = forest.nodes;
  const pending = forest.pending;
  const isL1 = forest.isL1;
  prefetch(nodes, nodeBytes(sizeof<T>()), LANES + 4, end, 8);
  for (let lane = LANES; lane < end; lane += 8) {
    const node = nodeAt<T>(nodes, load<i32>(lane, 4));
    const value = get<T>(query, node.axis);
    const side = node.sideOf<T>(value);
    const bound = <f64>load<f32>(lane) + node.further<T>(value, isL1);
    if (bound <= reach) pending.add(bound, node.child(side ^ 1));
    store<i32>(lane, node.child(side), 4);
  }
}

/** Adds the new points that lanes have reached to the visits, and closes up the others, without branching. */
export function retireLanes(forest: Forest, end: usize): usize {
  let busy = LANES;
  const seen = forest.seen;
  const visits = forest.visits;
  let count = forest.visited;
  for (let lane = LANES; lane < end; lane += 8) {
    const child = load<i32>(lane, 4);
    const isPoint = <u32>child >> 31;
    const point: u32 = ~child & (child >> 31);
    const word = get<u32>(seen, point >> 5);
    set<u32>(seen, point >> 5, word | (isPoint << point));
    set<u32>(visits, count, point);
    count += isPoint & ~(word >> point);
    store<u64>(busy, load<u64>(lane));
    busy += (isPoint ^ 1) << 3;
  }
  forest.visited = count;
  return busy;
}
