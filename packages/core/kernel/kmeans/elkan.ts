// Elkan's bounds, in 16 bits so that one vector tests eight centres. Each is rounded the safe way, and a
// centre is skipped only if it is strictly further, so the result is exactly Lloyd's.
import { appendSetBits, get, set } from "../array";
import { distancesFromDots, distanceToWide, dotFour } from "../byte-rows";
import { ROUNDER } from "../vector";
import { assignRow, rowAt, Solver, wideCentreAt } from "./solver";

/** The lower bound of a row's own centre and of padding: above every upper bound. */
const NEVER: u16 = 0xffff;

export function scaleFor(stride: usize): f32 {
  return 60000 / (255 * sqrt<f32>(<f32>stride));
}

export function upperBound(solver: Solver, squaredDistance: u32): u16 {
  return <u16>reinterpret<i32>(sqrt<f32>(<f32>(<i32>squaredDistance)) * solver.scale + 0.55 + ROUNDER);
}

/** As i32 lanes, of which a -1 must be clamped. */
function lowerBounds(squaredDistances: v128, scale: v128): v128 {
  const magic = f32x4.splat(ROUNDER);
  const scaled = f32x4.mul(f32x4.sqrt(f32x4.convert_i32x4_s(squaredDistances)), scale);
  return i32x4.sub(f32x4.add(f32x4.sub(scaled, f32x4.splat(0.55)), magic), magic);
}

function boundsOf(solver: Solver, index: usize): usize {
  return solver.lower + index * solver.panel.paddedCount * 2;
}

/** Sets a row's bounds from its distances to all centres. */
export function startBounds(solver: Solver, index: usize, distances: usize, nearest: u32): void {
  const bounds = boundsOf(solver, index);
  const padded = solver.panel.paddedCount;
  const scale = f32x4.splat(solver.scale);
  let centre: usize = 0;
  do {
    const at = distances + centre * 4;
    v128.store(
      bounds + centre * 2,
      i16x8.narrow_i32x4_u(lowerBounds(v128.load(at), scale), lowerBounds(v128.load(at, 16), scale)),
    );
    centre += 8;
  } while (centre < padded);
  for (centre = solver.k; centre < padded; centre++) set<u16>(bounds, centre, NEVER);
  set<u16>(bounds, nearest, NEVER);
  set<u16>(solver.upper, index, upperBound(solver, get<u32>(distances, nearest)));
}

/** A bit for each of 16 bounds that is at most `limit`. */
function atMost(bounds: usize, limit: v128): u64 {
  return i8x16.bitmask(
    i8x16.narrow_i16x8_s(i16x8.le_u(v128.load(bounds), limit), i16x8.le_u(v128.load(bounds, 16), limit)),
  );
}

/** Lists the centres whose lower bound is at most `upper`, and returns the end of the list. */
function listCandidates(bounds: usize, padded: usize, upper: u16, candidates: usize): usize {
  const limit = i16x8.splat(upper);
  let end = candidates;
  let block: usize = 0;
  do {
    const at = bounds + block * 2;
    let bits = atMost(at, limit) | (atMost(at + 32, limit) << 16);
    if (padded - block > 32) bits |= (atMost(at + 64, limit) << 32) | (atMost(at + 96, limit) << 48);
    if (padded - block < 64) bits &= (u64(1) << u64(padded - block)) - 1;
    end = inline.always(appendSetBits(end, block, bits));
    block += 64;
  } while (block < padded);
  return end;
}

/** A distance and its centre as one number, which orders by distance and then by index. */
function ranked(squaredDistance: u32, centre: u32): u64 {
  return ((<u64>squaredDistance) << 32) | <u64>centre;
}

function measureCandidates(solver: Solver, index: usize, end: usize, known: u64): u64 {
  const row = rowAt(solver, index);
  const bounds = boundsOf(solver, index);
  const norm = get<u32>(solver.norms, index);
  const norms = solver.panel.norms;
  const scale = f32x4.splat(solver.scale);
  const centres = solver.wideCentres;
  const stride = solver.stride;
  const step = stride * 2;
  // The last group of four is filled up with repeats.
  v128.store(end, v128.load32_splat(end - 4));
  let best = known;
  let at = solver.candidates;
  do {
    const a = load<u32>(at);
    const b = load<u32>(at, 4);
    const c = load<u32>(at, 8);
    const d = load<u32>(at, 12);
    const dots = dotFour<u8, i16>(
      row,
      centres + a * step,
      centres + b * step,
      centres + c * step,
      centres + d * step,
      stride,
    );
    const theirNorms = i32x4(get<u32>(norms, a), get<u32>(norms, b), get<u32>(norms, c), get<u32>(norms, d));
    const distances = distancesFromDots(norm, theirNorms, dots);
    const wide = lowerBounds(distances, scale);
    const lowers = i16x8.narrow_i32x4_u(wide, wide);
    v128.store16_lane(bounds + a * 2, lowers, 0);
    v128.store16_lane(bounds + b * 2, lowers, 1);
    v128.store16_lane(bounds + c * 2, lowers, 2);
    v128.store16_lane(bounds + d * 2, lowers, 3);
    best = min(
      best,
      min(ranked(i32x4.extract_lane(distances, 0), a), ranked(i32x4.extract_lane(distances, 1), b)),
    );
    best = min(
      best,
      min(ranked(i32x4.extract_lane(distances, 2), c), ranked(i32x4.extract_lane(distances, 3), d)),
    );
    at += 16;
  } while (at < end);
  return best;
}

/** Makes a row's upper bound tight, and returns the squared distance to its centre. */
function tighten(solver: Solver, index: usize): u32 {
  const own = get<u32>(solver.assignments, index);
  const distance = distanceToWide(rowAt(solver, index), wideCentreAt(solver, own), solver.stride);
  set<u16>(solver.upper, index, upperBound(solver, distance));
  set<u16>(boundsOf(solver, index), own, NEVER);
  return distance;
}

/** Finds the nearest centre of a tightened row. Returns 1 if that is a new one. */
function settleRow(solver: Solver, index: usize, distance: u32): u32 {
  const bounds = boundsOf(solver, index);
  const own = get<u32>(solver.assignments, index);
  const upper = get<u16>(solver.upper, index);
  const end = listCandidates(bounds, solver.panel.paddedCount, upper, solver.candidates);
  if (end === solver.candidates) return 0;
  const best = measureCandidates(solver, index, end, ranked(distance, own));
  if (<u32>best === own) return 0;
  set<u16>(bounds, own, <u16>max(<i32>upper - 2, 0));
  set<u16>(bounds, <u32>best, NEVER);
  set<u16>(solver.upper, index, upperBound(solver, <u32>(best >> 32)));
  return assignRow(solver, index, <u32>best);
}

/** Loosens the bounds of some rows by the centres' drifts. Lists those now in doubt, and returns the list's end. */
function loosenBounds(solver: Solver, first: usize, last: usize, doubtful: usize): usize {
  const drifts = solver.drifts;
  const driftsEnd = drifts + solver.panel.paddedCount * 2;
  const uppers = solver.upper;
  const assignments = solver.assignments;
  let bound = boundsOf(solver, first);
  let end = doubtful;
  let index = first;
  do {
    const upper = min<u32>(
      <u32>get<u16>(uppers, index) + get<u16>(drifts, get<u32>(assignments, index)),
      NEVER - 1,
    );
    set<u16>(uppers, index, <u16>upper);
    let least = i16x8.splat(-1);
    let drift = drifts;
    do {
      const lower = i16x8.sub_sat_u(v128.load(bound), v128.load(drift));
      v128.store(bound, lower);
      least = i16x8.min_u(least, lower);
      bound += 16;
      drift += 16;
    } while (drift < driftsEnd);
    store<u32>(end, index);
    end += usize(v128.any_true(i16x8.le_u(least, i16x8.splat(<i16>upper)))) << 2;
  } while (++index < last);
  return end;
}

const BLOCK_ROWS: usize = 64;
/** u32 indices of a block's doubtful rows, then their squared distances. */
const DISTANCES_OFFSET: usize = 4 * (BLOCK_ROWS + 1);
const DOUBTFUL: usize = memory.data(2 * DISTANCES_OFFSET);

/** Reassigns every row after an update, and returns how many changed. */
export function assignWithBounds(solver: Solver): u32 {
  let changes: u32 = 0;
  for (let first: usize = 0; first < solver.count; first += BLOCK_ROWS) {
    const end = loosenBounds(solver, first, min(first + BLOCK_ROWS, solver.count), DOUBTFUL);
    // In two loops, so that the first can fetch many rows at once.
    for (let at = DOUBTFUL; at < end; at += 4)
      store<u32>(at, tighten(solver, load<u32>(at)), DISTANCES_OFFSET);
    for (let at = DOUBTFUL; at < end; at += 4)
      changes += settleRow(solver, load<u32>(at), load<u32>(at, DISTANCES_OFFSET));
  }
  return changes;
}
