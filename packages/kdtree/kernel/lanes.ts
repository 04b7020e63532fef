// Several descents advance in step, so that their cache misses overlap. Each is an f32 bound and an i32 child.
import { get, set } from "@vl/core/kernel/array";
import { Forest } from "./forest";
import { nodeAt, nodeBytes } from "./node";
import { clearPending, Entry, fileEntries, listFloor, takePending } from "./pending";
import { prefetch } from "./prefetch";

export const MOST_LANES: usize = 32;
export const LANES: usize = memory.data(8 * (MOST_LANES + 4), 16);
/** The i32 children of the lanes that have reached a point. */
const ARRIVED: usize = memory.data(4 * MOST_LANES);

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
  const isL1 = forest.isL1;
  let entry = forest.pending.end;
  // A node may lie across two cache lines.
  prefetch(nodes, nodeBytes(sizeof<T>()), LANES + 4, end, 8);
  prefetch(nodes + nodeBytes(sizeof<T>()) - 4, nodeBytes(sizeof<T>()), LANES + 4, end, 8);
  for (let lane = LANES; lane < end; lane += 8) {
    const node = nodeAt<T>(nodes, load<i32>(lane, 4));
    const value = get<T>(query, node.axis);
    const side = node.sideOf<T>(value);
    const bound = <f64>load<f32>(lane) + node.further<T>(value, isL1);
    changetype<Entry>(entry).bound = <f32>bound;
    changetype<Entry>(entry).child = node.child(side ^ 1);
    entry += usize(bound <= reach) * offsetof<Entry>();
    store<i32>(lane, node.child(side), 4);
  }
  fileEntries(forest.pending, entry);
}

function byteOfEach(words: v128, byte: i32): v128 {
  return v128.and(i32x4.shr_u(words, byte * 8), i32x4.splat(255));
}

/** `stepLanes` for bytes, four lanes at a time. Spare lanes go to the first node, and their entries are dropped. */
export function stepByteLanes(forest: Forest, query: usize, end: usize, reach: f64): void {
  const nodes = forest.nodes;
  const isL1 = forest.isL1;
  const reaches = f32x4.splat(<f32>reach);
  let entry = forest.pending.end;
  prefetch(nodes, nodeBytes(1), LANES + 4, end, 8);
  for (let spare = end; spare < end + 24; spare += 8) store<u64>(spare, reinterpret<u32>(<f32>NaN));
  for (let lane = LANES; lane < end; lane += 32) {
    const a = nodeAt<u8>(nodes, load<i32>(lane, 4));
    const b = nodeAt<u8>(nodes, load<i32>(lane, 12));
    const c = nodeAt<u8>(nodes, load<i32>(lane, 20));
    const d = nodeAt<u8>(nodes, load<i32>(lane, 28));
    const values = i32x4(
      get<u8>(query, a.axis),
      get<u8>(query, b.axis),
      get<u8>(query, c.axis),
      get<u8>(query, d.axis),
    );
    const ab = i32x4.shuffle(a.fields(), b.fields(), 0, 4, 1, 5);
    const cd = i32x4.shuffle(c.fields(), d.fields(), 0, 4, 1, 5);
    const lows = i64x2.shuffle(ab, cd, 0, 2);
    const highs = i64x2.shuffle(ab, cd, 1, 3);
    const splits = i64x2.shuffle(
      i32x4.shuffle(a.fields(), b.fields(), 2, 6, 3, 7),
      i32x4.shuffle(c.fields(), d.fields(), 2, 6, 3, 7),
      1,
      3,
    );
    const aboveLow = i32x4.sub(values, byteOfEach(splits, 0));
    const belowHigh = i32x4.sub(byteOfEach(splits, 1), values);
    const outside = v128.or(
      i16x8.sub_sat_u(values, byteOfEach(splits, 2)),
      i16x8.sub_sat_u(byteOfEach(splits, 3), values),
    );
    const gap = i32x4.max_s(outside, i32x4.max_s(aboveLow, belowHigh));
    const beyond = i32x4.sub(gap, outside);
    const further = isL1 ? beyond : i32x4.dot_i16x8_s(beyond, i32x4.add(gap, outside));
    const bounds = f32x4.shuffle(v128.load(lane), v128.load(lane, 16), 0, 2, 4, 6);
    const farBounds = f32x4.add(bounds, f32x4.convert_i32x4_s(further));
    const swap = v128.and(v128.xor(lows, highs), i32x4.gt_s(aboveLow, belowHigh));
    const near = v128.xor(lows, swap);
    const far = v128.xor(highs, swap);
    v128.store(lane, i32x4.shuffle(bounds, near, 0, 4, 1, 5));
    v128.store(lane, i32x4.shuffle(bounds, near, 2, 6, 3, 7), 16);
    const kept = i32x4.bitmask(f32x4.le(farBounds, reaches));
    const first = i32x4.shuffle(farBounds, far, 0, 4, 1, 5);
    const second = i32x4.shuffle(farBounds, far, 2, 6, 3, 7);
    v128.store64_lane(entry, first, 0);
    entry += (kept & 1) * offsetof<Entry>();
    v128.store64_lane(entry, first, 1);
    entry += ((kept >> 1) & 1) * offsetof<Entry>();
    v128.store64_lane(entry, second, 0);
    entry += ((kept >> 2) & 1) * offsetof<Entry>();
    v128.store64_lane(entry, second, 1);
    entry += (kept >> 3) * offsetof<Entry>();
  }
  fileEntries(forest.pending, entry);
}

/** Adds the new points that lanes have reached to the visits, and closes up the others, without branching. */
export function retireLanes(forest: Forest, end: usize): usize {
  let busy = LANES;
  let arrived = ARRIVED;
  for (let lane = LANES; lane < end; lane += 8) {
    const both = load<u64>(lane);
    const isPoint = <usize>(both >> 63);
    store<u64>(busy, both);
    store<u32>(arrived, <u32>(both >> 32));
    busy += (isPoint ^ 1) << 3;
    arrived += isPoint << 2;
  }
  const seen = forest.seen;
  const visits = forest.visits;
  let count = forest.visited;
  for (let at = ARRIVED; at < arrived; at += 4) {
    const point = ~load<u32>(at);
    const word = get<u32>(seen, point >> 5);
    set<u32>(seen, point >> 5, word | (1 << point));
    set<u32>(visits, count, point);
    count += ~(word >> point) & 1;
  }
  forest.visited = count;
  return busy;
}
