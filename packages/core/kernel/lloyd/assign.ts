// Finds each row's nearest centre. A row measures its own group of centres, and then only the groups whose lower
// bound it cannot rule out (Ding et al. 2015). Bounds allow for rounding, so the result is that of a full scan.
import { release, reserve, reserveArray, reserveZeros } from "../arena";
import { appendSetBits, bump, countsToStarts, get, roundUp, set } from "../array";
import {
  AbsoluteGaps,
  lanesOf,
  leastOf,
  packPanel,
  SquaredGaps,
  sumTile,
  TILE_BYTES,
  tilesFor,
} from "../dense";
import { Clustering, exactDistance, slackOf } from "./clustering";

// These stay in the cache while the groups take their turns.
const BLOCK_BYTES: usize = 262144;
// Gaps below this have squares that vanish.
const LEAST_REACH: f64 = 1e-18;

/** The rows of a block that are to be measured against one group. */
@unmanaged
class Batch {
  /** u32, with room for four more. */
  listed: usize;
  /** Four rows of a group's distances. */
  sums: usize;
  /** For each row of the block: the group of its centre at the start, and how far a rival may be. */
  homes: usize;
  reaches: usize;
  first: usize;
}

function lengthOf(job: Clustering, distance: f64): f64 {
  return job.isL1 ? distance : Math.sqrt(distance);
}

function measureDrifts<T extends number>(job: Clustering): void {
  const perGroup = job.tilesPerGroup * lanesOf<T>();
  memory.fill(job.drifts, 0, job.groups * sizeof<T>());
  for (let slot: usize = 0; slot < job.k; slot++) {
    const centre = get<u32>(job.slots, slot);
    const now = job.centres + centre * job.stride;
    const before = job.earlier + slot * job.stride;
    const moved = exactDistance<T>(now, before, job.cols, job.isL1);
    const drift = <T>(lengthOf(job, <f64>moved) * (1 + slackOf<T>(job.cols)) + LEAST_REACH);
    set<T>(job.drifts, slot / perGroup, max<T>(drift, get<T>(job.drifts, slot / perGroup)));
    set<u32>(job.homes, centre, <u32>(slot / perGroup));
    memory.copy(before, now, job.stride);
  }
}

/** Takes in a row's distances from a group's centres. */
function offer<T extends number>(
  job: Clustering,
  batch: Batch,
  row: usize,
  group: usize,
  sums: usize,
  bytes: usize,
): void {
  const least = leastOf<T>(sums, bytes);
  const length = lengthOf(job, <f64>least);
  const slack = slackOf<T>(job.cols);
  set<T>(job.bounds, group * job.paddedCount + row, <T>(length * (1 - slack)));
  const best = get<T>(job.distances, row);
  if (least > best) return;
  const firstSlot = group * job.tilesPerGroup * lanesOf<T>();
  let centre = u32.MAX_VALUE;
  for (let place: usize = 0; place < min(bytes / sizeof<T>(), job.k - firstSlot); place++)
    centre = min(
      centre,
      select<u32>(get<u32>(job.slots, firstSlot + place), u32.MAX_VALUE, get<T>(sums, place) === least),
    );
  if (least === best && centre > get<u32>(job.assignments, row)) return;
  set<u32>(job.assignments, row, centre);
  set<T>(job.distances, row, least);
  set<T>(batch.reaches, row - batch.first, <T>(length * (1 + slack) + LEAST_REACH));
}

function measureListed<T extends number>(job: Clustering, batch: Batch, count: usize, group: usize): void {
  if (count === 0) return;
  const listed = batch.listed;
  const firstTile = group * job.tilesPerGroup;
  const tiles = min(job.tilesPerGroup, tilesFor<T>(job.k) - firstTile);
  const apart = tiles * TILE_BYTES;
  for (let spare = count; spare < count + 3; spare++) set<u32>(listed, spare, get<u32>(listed, 0));
  for (let at: usize = 0; at < count; at += 4) {
    const a = job.rows + get<u32>(listed, at) * job.stride;
    const b = job.rows + get<u32>(listed, at + 1) * job.stride;
    const c = job.rows + get<u32>(listed, at + 2) * job.stride;
    const d = job.rows + get<u32>(listed, at + 3) * job.stride;
    for (let tile: usize = 0; tile < tiles; tile++) {
      const packed = job.panel + (firstTile + tile) * job.cols * TILE_BYTES;
      const sums = batch.sums + tile * TILE_BYTES;
      if (job.isL1) sumTile<T, AbsoluteGaps>(a, b, c, d, packed, job.cols, sums, apart);
      else sumTile<T, SquaredGaps>(a, b, c, d, packed, job.cols, sums, apart);
    }
    for (let one: usize = 0; one < min<usize>(4, count - at); one++)
      offer<T>(job, batch, get<u32>(listed, at + one), group, batch.sums + one * apart, apart);
  }
}

/** Lowers the bounds by the group's drift, and lists the rows for which it is still a rival. */
function listRivalled<T extends number>(job: Clustering, batch: Batch, rows: usize, group: usize): usize {
  const homes = batch.homes;
  const reaches = batch.reaches;
  const bounds = job.bounds + (group * job.paddedCount + batch.first) * sizeof<T>();
  const drifts = v128.splat<T>(get<T>(job.drifts, group));
  const shrinks = v128.splat<T>(<T>(1 - slackOf<T>(0)));
  const groups = v128.splat<T>(<T>group);
  let end = batch.listed;
  for (let first: usize = 0; first < rows; first += 64) {
    let flags: u64 = 0;
    for (let row: usize = 0; row < 64; row += 16 / sizeof<T>()) {
      const at = (first + row) * sizeof<T>();
      const lowered = v128.sub<T>(v128.mul<T>(v128.load(bounds + at), shrinks), drifts);
      const isRival = v128.and(
        v128.le<T>(lowered, v128.load(reaches + at)),
        v128.ne<T>(v128.load(homes + at), groups),
      );
      v128.store(bounds + at, lowered);
      flags |= u64(sizeof<T>() === 4 ? i32x4.bitmask(isRival) : i64x2.bitmask(isRival)) << u64(row);
    }
    end = appendSetBits(end, <u32>(batch.first + first), flags);
  }
  return (end - batch.listed) >> 2;
}

/** Measures each row against the group of the centre that it had, after sorting the rows by that. */
function measureHomes<T extends number>(job: Clustering, batch: Batch, rows: usize): void {
  const ends = reserveZeros<u32>(job.groups);
  const sorted = reserveArray<u32>(rows);
  for (let at: usize = 0; at < rows; at++) {
    const home = get<u32>(job.homes, get<u32>(job.assignments, batch.first + at));
    set<T>(batch.homes, at, <T>home);
    set<T>(job.distances, batch.first + at, <T>Infinity);
    bump<u32>(ends, home, 1);
  }
  countsToStarts(ends, job.groups, 0);
  for (let at: usize = 0; at < rows; at++)
    set<u32>(sorted, bump<u32>(ends, <usize>get<T>(batch.homes, at), 1), <u32>(batch.first + at));
  for (let group: usize = 0, start: usize = 0; group < job.groups; start = get<u32>(ends, group++)) {
    const count = get<u32>(ends, group) - start;
    memory.copy(batch.listed, sorted + start * 4, count * 4);
    measureListed<T>(job, batch, count, group);
  }
  release(ends);
}

function assignBlock<T extends number>(job: Clustering, batch: Batch, rows: usize): void {
  for (let spare = rows; spare < roundUp(rows, 64); spare++) set<T>(batch.reaches, spare, <T>NaN);
  measureHomes<T>(job, batch, rows);
  for (let group: usize = 0; group < job.groups; group++)
    measureListed<T>(job, batch, listRivalled<T>(job, batch, rows, group), group);
}

/** Gives the sum of the distances. */
export function assignAll<T extends number>(job: Clustering): f64 {
  const blockRows = roundUp(min<usize>(4096, BLOCK_BYTES / job.stride + 1), 64);
  const batch = changetype<Batch>(reserveArray<u8>(offsetof<Batch>()));
  batch.listed = reserveArray<u32>(blockRows + 4);
  batch.sums = reserve(<f64>(4 * job.tilesPerGroup * TILE_BYTES));
  batch.homes = reserveArray<T>(blockRows);
  batch.reaches = reserveArray<T>(blockRows);
  measureDrifts<T>(job);
  packPanel<T>(job.panel, job.earlier, job.stride, job.k, job.cols);
  for (batch.first = 0; batch.first < job.count; batch.first += blockRows)
    assignBlock<T>(job, batch, min(blockRows, job.count - batch.first));
  release(changetype<usize>(batch));
  let energy: f64 = 0;
  for (let row: usize = 0; row < job.count; row++) energy += <f64>get<T>(job.distances, row);
  return energy;
}
