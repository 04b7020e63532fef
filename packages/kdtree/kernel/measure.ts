// Measures points against a query, and keeps the best.
import { get } from "@vl/core/kernel/array";
import { addDot, sumEach, sumLanes } from "@vl/core/kernel/byte-rows";
import { floatDistance } from "@vl/core/kernel/float-rows";
import { Batch } from "./batch";
import { isBefore, replaceWorst } from "./best";
import { coarseReach } from "./coarse";
import { Forest } from "./forest";
import { prefetch } from "./prefetch";

const PREFETCHED_POINTS: usize = 64;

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

function distanceTo<T extends number>(query: usize, row: usize, bytes: usize, isL1: bool): f64 {
  // With a constant metric, each loop is compiled without the other's work.
  if (sizeof<T>() === 1)
    return isL1
      ? inline.always(byteDistance(query, row, bytes, true))
      : inline.always(byteDistance(query, row, bytes, false));
  return isL1
    ? inline.always(floatDistance<T>(query, row, bytes, true))
    : inline.always(floatDistance<T>(query, row, bytes, false));
}

function offer(forest: Forest, batch: Batch, point: usize, distance: f64): void {
  const index = get<u32>(forest.indices, point);
  if (isBefore(distance, index, batch.distances, batch.indices, 0))
    replaceWorst(batch.distances, batch.indices, batch.k, distance, index);
}

/** Measures the points from place `start` to `end`, of which there is at least one. */
export function measureRange<T extends number>(forest: Forest, batch: Batch, start: usize, end: usize): void {
  const rowBytes = forest.rowBytes;
  const isL1 = forest.isL1;
  const query = batch.query;
  const worst = batch.distances;
  let row = forest.points + start * rowBytes;
  let point = start;
  do {
    const distance = inline.always(distanceTo<T>(query, row, rowBytes, isL1));
    if (distance <= load<f64>(worst)) offer(forest, batch, point, distance);
    row += rowBytes;
  } while (++point < end);
}

function prefetchRows(rows: usize, rowBytes: usize, list: usize, end: usize): void {
  for (let offset: usize = 0; offset < min<usize>(rowBytes, 1024); offset += 128)
    prefetch(rows + offset, rowBytes, min<usize>(64, rowBytes - offset - 4), list, end);
}

function addGaps(sum: v128, row: usize, low: v128, high: v128, isL1: bool): v128 {
  const first = i16x8.sub(v128.load8x8_u(row), low);
  const second = i16x8.sub(v128.load8x8_u(row, 8), high);
  return isL1
    ? addDot(sum, i16x8.add(i16x8.abs(first), i16x8.abs(second)), i16x8.splat(1))
    : addDot(addDot(sum, first, first), second, second);
}

/** The distances of four rows of bytes. */
function fourByteDistances(
  query: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  bytes: usize,
  isL1: bool,
): v128 {
  let sumA = i32x4.splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  let at: usize = 0;
  do {
    const low = v128.load8x8_u(query + at);
    const high = v128.load8x8_u(query + at, 8);
    sumA = addGaps(sumA, a + at, low, high, isL1);
    sumB = addGaps(sumB, b + at, low, high, isL1);
    sumC = addGaps(sumC, c + at, low, high, isL1);
    sumD = addGaps(sumD, d + at, low, high, isL1);
    at += 16;
  } while (at < bytes);
  return sumEach(sumA, sumB, sumC, sumD);
}

/** A bit for each of the four points listed from `at` on that is within `reach`. The list ends with `last`. */
function nearOfFour(
  query: usize,
  rows: usize,
  bytes: usize,
  at: usize,
  last: usize,
  isL1: bool,
  reach: f64,
): u32 {
  const a = rows + load<u32>(at) * bytes;
  const b = rows + load<u32>(min(at + 4, last)) * bytes;
  const c = rows + load<u32>(min(at + 8, last)) * bytes;
  const d = rows + load<u32>(min(at + 12, last)) * bytes;
  const distances = isL1
    ? inline.always(fourByteDistances(query, a, b, c, d, bytes, true))
    : inline.always(fourByteDistances(query, a, b, c, d, bytes, false));
  return i32x4.bitmask(i32x4.gt_s(distances, i32x4.splat(<i32>reach))) ^ 15;
}

/**
 * Measures `count` points whose u32 places are at `list`, and counts them. Most are ruled out four at a time by
 * their bytes: their own, or where `isRounded`, the coarse copy.
 */
export function measureListed<T extends number>(
  forest: Forest,
  batch: Batch,
  list: usize,
  count: usize,
  isRounded: bool,
): void {
  const coarse = forest.coarse;
  const isCoarse = sizeof<T>() > 1 && isRounded && changetype<usize>(coarse) !== 0;
  const rows = isCoarse ? coarse.rows : forest.points;
  const rowBytes = isCoarse ? coarse.rowBytes : forest.rowBytes;
  const query = isCoarse ? coarse.query : batch.query;
  const isL1 = forest.isL1;
  for (let first: usize = 0; first < count; first += PREFETCHED_POINTS) {
    const end = list + min(count, first + PREFETCHED_POINTS) * 4;
    prefetchRows(rows, rowBytes, list + first * 4, end);
    for (let at = list + first * 4; at < end; at += 16) {
      let near = (1 << min<u32>(4, (end - at) >> 2)) - 1;
      if (sizeof<T>() === 1 || isCoarse) {
        const reach = isCoarse ? coarseReach(coarse, batch.reach(), isL1) : load<f64>(batch.distances);
        near &= nearOfFour(query, rows, rowBytes, at, end - 4, isL1, reach);
      }
      for (; near; near &= near - 1) {
        const point = get<u32>(at, ctz(near));
        measureRange<T>(forest, batch, point, point + 1);
      }
    }
  }
  batch.comparisons += <f64>count;
}
