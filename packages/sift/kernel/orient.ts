// A keypoint's dominant gradient directions.
import { get, set } from "@vl/core/kernel/array";
import { findGradient } from "./gradient";
import { Frame, Level, rowOf } from "./level";
import { isInside, openWindow } from "./window";

const BINS: usize = 36;
const MOST_ANGLES: usize = 4;
const SMOOTHINGS = 6;
/** f32 pairs per lane and bin: the shares of the bin before and of this one. Apart, so that no lane waits. */
const LANE_BYTES: usize = (BINS + 1) * 8;
const VOTES: usize = memory.data(4 * LANE_BYTES, 16);
/** f64, with the last bin repeated before the first and the first after the last. */
const HISTOGRAM: usize = memory.data((BINS + 2) * 8, 8);

/** A vector of slots and two of pairs for each four pixels, which wait so that no addition waits for its address. */
const WAITING_BYTES: usize = 64 * 48;
const WAITING: usize = memory.data(WAITING_BYTES, 16);

function addPair(slot: usize, pair: v128): void {
  v128.store64_lane(slot, f32x4.add(v128.load64_zero(slot, VOTES), pair), 0, VOTES);
}

function addWaiting(bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 48) {
    addPair(load<usize>(at, WAITING), v128.load64_zero(at, WAITING + 16));
    addPair(load<usize>(at, WAITING + 4), v128.load64_zero(at, WAITING + 24));
    addPair(load<usize>(at, WAITING + 8), v128.load64_zero(at, WAITING + 32));
    addPair(load<usize>(at, WAITING + 12), v128.load64_zero(at, WAITING + 40));
  }
}

function voteOnAngles(level: Level, frame: Frame): void {
  const radius = max(1, floor(4.5 * frame.scale));
  const window = openWindow(level, frame, radius, 0, 1.5 * frame.scale);
  if (level.gaussian) findGradient(level, window.left, window.right, window.top, window.bottom);
  const firstOffsets = f32x4.add(f32x4.splat(<f32>(<f64>window.left - frame.x)), f32x4(0, 1, 2, 3));
  const lastOffset = f32x4.splat(<f32>(<f64>window.right - frame.x + 0.5));
  const end = <usize>(window.right - window.left + 1) * 4;
  const weights = level.columnWeights;
  const laneStarts = f32x4.add(
    f32x4.mul(f32x4(0, 1, 2, 3), f32x4.splat(<f32>(BINS + 1))),
    f32x4.splat(8388608),
  );
  let waiting: usize = 0;
  memory.fill(VOTES, 0, 4 * LANE_BYTES);
  for (let y = window.top; y <= window.bottom; y++) {
    const lengths = rowOf(level.gradient, y) + window.left * 4;
    const turns = lengths + level.turnsAt;
    const reach = f32x4.splat(<f32>(radius * radius + 0.6 - (<f64>y - frame.y) * (<f64>y - frame.y)));
    const rowWeight = v128.load32_splat(level.rowWeights + (y - window.top) * 4);
    let offsets = firstOffsets;
    let at: usize = 0;
    do {
      const votes = v128.and(f32x4.lt(f32x4.mul(offsets, offsets), reach), f32x4.lt(offsets, lastOffset));
      const vote = v128.and(
        votes,
        f32x4.mul(f32x4.mul(v128.load(lengths + at), v128.load(weights + at)), rowWeight),
      );
      const position = f32x4.add(
        f32x4.mul(v128.and(votes, v128.load(turns + at)), f32x4.splat(<f32>BINS)),
        f32x4.splat(0.5),
      );
      const bin = f32x4.floor(position);
      const later = f32x4.mul(vote, f32x4.sub(position, bin));
      const earlier = f32x4.sub(vote, later);
      // Adding 2²³ leaves the slot's number in the low bits, and the shifts drop the rest.
      v128.store(waiting, i32x4.shr_u(i32x4.shl(f32x4.add(bin, laneStarts), 16), 13), WAITING);
      v128.store(waiting, f32x4.shuffle(earlier, later, 0, 4, 1, 5), WAITING + 16);
      v128.store(waiting, f32x4.shuffle(earlier, later, 2, 6, 3, 7), WAITING + 32);
      waiting += 48;
      if (waiting === WAITING_BYTES) {
        addWaiting(waiting);
        waiting = 0;
      }
      offsets = f32x4.add(offsets, f32x4.splat(4));
      at += 16;
    } while (at < end);
  }
  addWaiting(waiting);
}

function binAt(index: usize): f64 {
  return get<f64>(HISTOGRAM, index);
}

function wrapEnds(): void {
  set<f64>(HISTOGRAM, 0, binAt(BINS));
  set<f64>(HISTOGRAM, BINS + 1, binAt(1));
}

function gatherAndSmooth(): void {
  memory.fill(HISTOGRAM, 0, (BINS + 2) * 8);
  for (let lane = VOTES; lane < VOTES + 4 * LANE_BYTES; lane += LANE_BYTES) {
    for (let bin: usize = 0; bin <= BINS; bin++) {
      const at = HISTOGRAM + bin * 8;
      store<f64>(at, load<f64>(at) + load<f32>(lane + bin * 8));
      store<f64>(at, load<f64>(at, 8) + load<f32>(lane + bin * 8, 4), 8);
    }
  }
  set<f64>(HISTOGRAM, BINS, binAt(BINS) + binAt(0));
  set<f64>(HISTOGRAM, 1, binAt(1) + binAt(BINS + 1));
  // Plain sums rather than means: only ratios between bins matter.
  for (let round = 0; round < SMOOTHINGS; round++) {
    wrapEnds();
    let before = binAt(0);
    for (let bin: usize = 1; bin <= BINS; bin++) {
      const own = binAt(bin);
      set<f64>(HISTOGRAM, bin, before + own + binAt(bin + 1));
      before = own;
    }
  }
  wrapEnds();
}

/** Writes the angles of the first peaks as doubles, and returns how many there are. */
export function orient(level: Level, frame: Frame, angles: usize): usize {
  if (!isInside(level, frame)) return 0;
  voteOnAngles(level, frame);
  gatherAndSmooth();
  let highest: f64 = 0;
  for (let bin: usize = 1; bin <= BINS; bin++) highest = max(highest, binAt(bin));
  let count: usize = 0;
  for (let bin: usize = 1; bin <= BINS && count < MOST_ANGLES; bin++) {
    const before = binAt(bin - 1);
    const own = binAt(bin);
    const after = binAt(bin + 1);
    if (own <= 0.8 * highest || own <= before || own <= after) continue;
    const vertex = <f64>bin - 0.5 - (0.5 * (after - before)) / (after + before - 2 * own);
    set<f64>(angles, count++, (2 * Math.PI * vertex) / <f64>BINS);
  }
  return count;
}
