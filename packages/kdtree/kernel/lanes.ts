// Several descents advance in step, so that their cache misses overlap. Each has an f32 bound, by whose address
// it is named, and an i32 child.
import { get, set } from "@vl/core/kernel/array";
import { loadDoubles } from "@vl/core/kernel/vector";
import { Forest } from "./forest";
import { Node, nodeAt, nodeBytes } from "./node";
import { fileEntries, lowered } from "./pending";
import { prefetch, prefetchSmall } from "./prefetch";

export const MOST_LANES: usize = 32;
export const TO_CHILD: usize = 4 * (MOST_LANES + 4);
export const LANES: usize = memory.data(2 * TO_CHILD, 16);
/** The i32 children of the lanes that have reached a point. */
const ARRIVED: usize = memory.data(TO_CHILD, 16);
/** For each choice among four lanes, the swizzle that moves those to the front. */
const PACKINGS: usize = memory.data(16 * 16, 16);

export function tabulatePackings(): void {
  for (let chosen: u32 = 0; chosen < 16; chosen++) {
    for (let left = chosen, at = PACKINGS + 16 * chosen; left; left &= left - 1, at += 4)
      store<u32>(at, 0x03020100 + 0x04040404 * ctz(left));
  }
}

function packed(lanes: v128, chosen: u32): v128 {
  return i8x16.swizzle(lanes, v128.load(chosen << 4, PACKINGS));
}

/** The far sides of four lanes, where `kept` has a bit, become entries from `entry` on. Returns their end. */
function leave(entry: usize, toChild: usize, bounds: v128, children: v128, kept: u32): usize {
  v128.store(entry, packed(lowered(bounds), kept));
  v128.store(entry + toChild, packed(children, kept));
  return entry + (popcnt(kept) << 2);
}

/** Spare lanes go to the first node, with a bound that drops their entries. */
function padLanes(end: usize): void {
  v128.store(end, f32x4.splat(NaN));
  v128.store(end, i32x4.splat(0), TO_CHILD);
}

function addressOfNode<T>(nodes: usize, lane: usize): usize {
  return changetype<usize>(nodeAt<T>(nodes, load<i32>(lane, TO_CHILD)));
}

function pairAt<T>(first: usize, second: usize): v128 {
  return sizeof<T>() === 4
    ? f64x2.promote_low_f32x4(v128.load32_lane(second, v128.load32_zero(first), 1))
    : v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** Takes each lane that is at a node one step down on the query's side, and leaves the other side waiting. */
export function stepLanes<T extends number>(forest: Forest, query: usize, end: usize, reach: f64): void {
  const nodes = forest.nodes;
  const isL1 = forest.isL1;
  const toChild = forest.pending.toChild;
  const reaches = f64x2.splat(reach);
  const split = offsetof<Node>();
  let entry = forest.pending.end;
  padLanes(end);
  // A node may lie across two cache lines.
  prefetch(nodes, nodeBytes(sizeof<T>()), nodeBytes(sizeof<T>()) - 4, LANES + TO_CHILD, end + TO_CHILD);
  for (let lane = LANES; lane < end; lane += 8) {
    const a = addressOfNode<T>(nodes, lane);
    const b = addressOfNode<T>(nodes, lane + 4);
    const values = pairAt<T>(
      query + changetype<Node>(a).axis * sizeof<T>(),
      query + changetype<Node>(b).axis * sizeof<T>(),
    );
    const thresholds = pairAt<T>(a + split, b + split);
    const starts = pairAt<T>(a + split + sizeof<T>(), b + split + sizeof<T>());
    const ends = pairAt<T>(a + split + 2 * sizeof<T>(), b + split + 2 * sizeof<T>());
    // The cell's nearest value is the query's, clamped.
    const outside = f64x2.sub(values, f64x2.pmin(f64x2.pmax(values, starts), ends));
    const gap = f64x2.sub(values, thresholds);
    const further = isL1
      ? f64x2.sub(f64x2.abs(gap), f64x2.abs(outside))
      : f64x2.sub(f64x2.mul(gap, gap), f64x2.mul(outside, outside));
    const bounds = f64x2.add(loadDoubles<f32>(lane), further);
    const children = v128.load64_lane(b, v128.load64_zero(a), 1);
    const sided = v128.bitselect(
      i32x4.shuffle(children, children, 1, 0, 3, 2),
      children,
      f64x2.gt(values, thresholds),
    );
    const nearThenFar = i32x4.shuffle(sided, sided, 0, 2, 1, 3);
    v128.store64_lane(lane, nearThenFar, 0, TO_CHILD);
    const far = i32x4.shuffle(sided, sided, 1, 3, 1, 3);
    entry = leave(
      entry,
      toChild,
      f32x4.demote_f64x2_zero(bounds),
      far,
      i64x2.bitmask(f64x2.le(bounds, reaches)),
    );
  }
  fileEntries(forest.pending, entry);
}

/** `stepLanes` for bytes, four lanes at a time. */
export function stepByteLanes(forest: Forest, query: usize, end: usize, reach: f64): void {
  const nodes = forest.nodes;
  const ifL1 = i32x4.splat(-i32(forest.isL1));
  const reaches = f32x4.splat(<f32>reach);
  const toChild = forest.pending.toChild;
  const lowBytes = i32x4.splat(255);
  let entry = forest.pending.end;
  padLanes(end);
  prefetchSmall(nodes, LANES + TO_CHILD, end + TO_CHILD);
  for (let lane = LANES; lane < end; lane += 16) {
    const a = nodeAt<u8>(nodes, load<i32>(lane, TO_CHILD));
    const b = nodeAt<u8>(nodes, load<i32>(lane, TO_CHILD + 4));
    const c = nodeAt<u8>(nodes, load<i32>(lane, TO_CHILD + 8));
    const d = nodeAt<u8>(nodes, load<i32>(lane, TO_CHILD + 12));
    let values = v128.load8_lane(query + a.axis, i32x4.splat(0), 0);
    values = v128.load8_lane(query + b.axis, values, 4);
    values = v128.load8_lane(query + c.axis, values, 8);
    values = v128.load8_lane(query + d.axis, values, 12);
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
    const aboveLow = i32x4.sub(values, v128.and(splits, lowBytes));
    const belowHigh = i32x4.sub(v128.and(i32x4.shr_u(splits, 8), lowBytes), values);
    const outside = v128.or(
      i8x16.sub_sat_u(values, i32x4.shr_u(splits, 16)),
      i8x16.sub_sat_u(i32x4.shr_u(splits, 24), values),
    );
    const gap = i32x4.max_s(outside, i32x4.max_s(aboveLow, belowHigh));
    // The factor is 1 in L1.
    const factor = i32x4.sub(v128.andnot(i32x4.add(gap, outside), ifL1), ifL1);
    const further = i32x4.dot_i16x8_s(i32x4.sub(gap, outside), factor);
    const farBounds = f32x4.add(v128.load(lane), f32x4.convert_i32x4_s(further));
    const swap = v128.and(v128.xor(lows, highs), i32x4.gt_s(aboveLow, belowHigh));
    v128.store(lane, v128.xor(lows, swap), TO_CHILD);
    entry = leave(
      entry,
      toChild,
      farBounds,
      v128.xor(highs, swap),
      i32x4.bitmask(f32x4.le(farBounds, reaches)),
    );
  }
  fileEntries(forest.pending, entry);
}

/** Adds the new points that lanes have reached to the visits, and closes up the others, without branching. */
export function retireLanes(forest: Forest, end: usize): usize {
  let busy = LANES;
  let arrived = ARRIVED;
  // Spare lanes count as at a node, and are taken off the end.
  v128.store(end, i32x4.splat(0), TO_CHILD);
  for (let lane = LANES; lane < end; lane += 16) {
    const children = v128.load(lane, TO_CHILD);
    const atPoints = i32x4.bitmask(children);
    v128.store(busy, packed(v128.load(lane), atPoints ^ 15));
    v128.store(busy, packed(children, atPoints ^ 15), TO_CHILD);
    v128.store(arrived, packed(children, atPoints));
    busy += 16 - (popcnt(atPoints) << 2);
    arrived += popcnt(atPoints) << 2;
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
  return end - (arrived - ARRIVED);
}
