// Best-bin-first search through all the trees at once.
import { get, set } from "@vl/core/kernel/array";
import { addDot, sumLanes } from "@vl/core/kernel/byte-rows";
import { floatDistance } from "@vl/core/kernel/float-rows";
import { isBefore, replaceWorst, sortBest } from "./best";
import { AXIS_AT, Forest, IS_BOUNDED, nodeBytes, SPLIT_AT } from "./forest";
import { clearPending, listFloor, takePending } from "./pending";

// Several descents advance in step, so that their cache misses overlap. Each is an f32 bound and an i32 child.
const MOST_LANES: usize = 32;
const LANES: usize = memory.data(8 * MOST_LANES, 8);
/** More lanes stray further from the best order, so each must be paid for by this much budget. */
const BUDGET_PER_LANE: usize = 8;
const BATCH_POINTS: usize = 32;
const TOUCHED: usize = memory.data(4);

function byteDistance(a: usize, b: usize, bytes: usize, isL1: bool): f64 {
  let sum = i32x4.splat(0);
  let at: usize = 0;
  do {
    const x = v128.load(a + at);
    const y = v128.load(b + at);
    const gaps = v128.or(i8x16.sub_sat_u(x, y), i8x16.sub_sat_u(y, x));
    const low = i16x8.extend_low_i8x16_u(gaps);
    const high = i16x8.extend_high_i8x16_u(gaps);
    sum = isL1
      ? addDot(sum, i16x8.add(low, high), i16x8.splat(1))
      : addDot(addDot(sum, low, low), high, high);
    at += 16;
  } while (at < bytes);
  return <f64>(<i32>sumLanes(sum));
}

function measure<T extends number>(
  forest: Forest,
  query: usize,
  point: u32,
  k: usize,
  distances: usize,
  indices: usize,
): void {
  const row = forest.points + point * forest.rowBytes;
  const distance =
    sizeof<T>() === 1
      ? byteDistance(query, row, forest.rowBytes, forest.isL1)
      : floatDistance<T>(query, row, forest.rowBytes, forest.isL1);
  if (isBefore(distance, point, distances, indices, 0)) replaceWorst(distances, indices, k, distance, point);
}

function isSeen(forest: Forest, point: u32): bool {
  return (get<u32>(forest.seen, point >> 5) & (1 << point)) !== 0;
}

/** Starts descents until `lanesEnd` is reached or nothing within `reach` waits. Returns the end of the busy lanes. */
function fillLanes(forest: Forest, busyEnd: usize, lanesEnd: usize, reach: f64): usize {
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

/**
 * Touches the records whose u32 indices lie `step` apart from `first` to `end`. WebAssembly has no prefetch,
 * but in a loop this tight the cache misses overlap.
 */
function prefetch(records: usize, recordBytes: usize, first: usize, end: usize, step: usize): void {
  let touched: u32 = 0;
  for (let at = first; at < end; at += step) touched ^= load<u32>(records + load<u32>(at) * recordBytes);
  store<u32>(TOUCHED, touched);
}

/** Takes each lane that is at a node one step down on the query's side, and leaves the other side waiting. */
function stepLanes<T>(forest: Forest, query: usize, end: usize, reach: f64): void {
  const nodes = forest.nodes;
  const pending = forest.pending;
  const isL1 = forest.isL1;
  prefetch(nodes, nodeBytes(sizeof<T>()), LANES + 4, end, 8);
  for (let lane = LANES; lane < end; lane += 8) {
    const child = load<i32>(lane, 4);
    const node = nodes + child * nodeBytes(sizeof<T>());
    const axis = load<u32>(node, AXIS_AT);
    const value = <f64>get<T>(query, axis & ~IS_BOUNDED);
    const gap = value - (sizeof<T>() === 8 ? load<f64>(node, 16) : <f64>load<f32>(node, SPLIT_AT));
    let further = isL1 ? abs(gap) : gap * gap;
    if (axis & IS_BOUNDED) {
      const extent = forest.extents + child * 16;
      const outside = max(0, max(load<f64>(extent) - value, value - load<f64>(extent, 8)));
      further = max(0, further - (isL1 ? outside : outside * outside));
    }
    const side = usize(gap > 0);
    const bound = <f64>load<f32>(lane) + further;
    if (bound <= reach) pending.add(bound, get<i32>(node, side ^ 1));
    store<i32>(lane, get<i32>(node, side), 4);
  }
}

/** `stepLanes` for bytes, in integers. */
function stepByteLanes(forest: Forest, query: usize, end: usize, reach: f64): void {
  const nodes = forest.nodes;
  const pending = forest.pending;
  const isL1 = forest.isL1;
  prefetch(nodes, nodeBytes(1), LANES + 4, end, 8);
  for (let lane = LANES; lane < end; lane += 8) {
    const node = nodes + load<i32>(lane, 4) * nodeBytes(1);
    const value = <i32>load<u8>(query + load<u16>(node, AXIS_AT));
    const aboveLow = value - load<u8>(node, SPLIT_AT);
    const belowHigh = <i32>load<u8>(node, SPLIT_AT + 1) - value;
    const outside = max(
      0,
      max(value - load<u8>(node, SPLIT_AT + 2), <i32>load<u8>(node, SPLIT_AT + 3) - value),
    );
    const gap = max(outside, max(aboveLow, belowHigh));
    const side = usize(aboveLow > belowHigh);
    const bound = <f64>load<f32>(lane) + <f64>((gap - outside) * (isL1 ? 1 : gap + outside));
    if (bound <= reach) pending.add(bound, get<i32>(node, side ^ 1));
    store<i32>(lane, get<i32>(node, side), 4);
  }
}

// What `retireLanes` gives beside the end of the lanes that are still busy.
let visited: usize = 0;

/** Adds the new points that lanes have reached to the visits, and closes up the others, without branching. */
function retireLanes(forest: Forest, end: usize): usize {
  let busy = LANES;
  const seen = forest.seen;
  const visits = forest.visits;
  let count = visited;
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
  visited = count;
  return busy;
}

function measureVisits<T extends number>(
  forest: Forest,
  query: usize,
  first: usize,
  end: usize,
  k: usize,
  distances: usize,
  indices: usize,
): void {
  const points = forest.points;
  const rowBytes = forest.rowBytes;
  for (let offset: usize = 0; offset < min<usize>(rowBytes, 1024); offset += 64) {
    prefetch(points + offset, rowBytes, forest.visits + first * 4, forest.visits + end * 4, 4);
  }
  for (let visit = first; visit < end; visit++)
    measure<T>(forest, query, get<u32>(forest.visits, visit), k, distances, indices);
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
  for (let tree = <i32>trees - 1; tree >= 0; tree--) forest.pending.add(0, get<i32>(forest.roots, tree));
  const lanes: usize = isExact ? 1 : max<usize>(1, min<usize>(MOST_LANES, budget / BUDGET_PER_LANE));
  const batch: usize = isExact ? 1 : BATCH_POINTS;
  let busy = LANES;
  let measured: usize = 0;
  visited = 0;
  while (visited < limit) {
    const reach = load<f64>(distances) * allowance;
    if (sizeof<T>() === 1) stepByteLanes(forest, query, busy, reach);
    else stepLanes<T>(forest, query, busy, reach);
    // No more lanes than the budget has points left.
    busy = fillLanes(forest, busy, LANES + min(lanes, limit - visited) * 8, reach);
    if (busy === LANES) break;
    busy = retireLanes(forest, busy);
    // A budgeted search seldom stops early, so it can let its points gather, and wait for them all at once.
    if (visited - measured < batch) continue;
    measureVisits<T>(forest, query, measured, visited, k, distances, indices);
    measured = visited;
  }
  measureVisits<T>(forest, query, measured, visited, k, distances, indices);
  const mustScan = isExact && visited === limit;
  for (let point: u32 = 0; mustScan && point < <u32>count; point++) {
    if (!isSeen(forest, point)) measure<T>(forest, query, point, k, distances, indices);
  }
  for (let visit: usize = 0; visit < visited; visit++)
    set<u32>(forest.seen, get<u32>(forest.visits, visit) >> 5, 0);
  sortBest(distances, indices, k);
  return mustScan ? count : visited;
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
