// Measures points against a query, and keeps the best.
import { get } from "@vl/core/kernel/array";
import { addDot, sumLanes } from "@vl/core/kernel/byte-rows";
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
  for (let offset: usize = 0; offset < min<usize>(rowBytes, 1024); offset += 64)
    prefetch(rows + offset, rowBytes, list, end, 4);
}

/** Measures `count` points whose u32 places are at `list`, and counts them. */
export function measureListed<T extends number>(
  forest: Forest,
  batch: Batch,
  list: usize,
  count: usize,
): void {
  const points = forest.points;
  const rowBytes = forest.rowBytes;
  const query = batch.query;
  const worst = batch.distances;
  for (let first: usize = 0; first < count; first += PREFETCHED_POINTS) {
    const end = list + min(count, first + PREFETCHED_POINTS) * 4;
    prefetchRows(points, rowBytes, list + first * 4, end);
    for (let at = list + first * 4; at < end; at += 4) {
      const point = load<u32>(at);
      // The commonest case is tested here, which saves most points a call.
      const isQuick = sizeof<T>() === 1 && !forest.isL1;
      if (
        isQuick &&
        inline.always(byteDistance(query, points + point * rowBytes, rowBytes, false)) > load<f64>(worst)
      )
        continue;
      measureRange<T>(forest, batch, point, point + 1);
    }
  }
  batch.comparisons += <f64>count;
}

/** The same for a few points of floats, each first by its bytes. */
export function measureCoarsely<T extends number>(
  forest: Forest,
  batch: Batch,
  list: usize,
  count: usize,
): void {
  const coarse = forest.coarse;
  const rows = coarse.rows;
  const rowBytes = coarse.rowBytes;
  const query = coarse.query;
  const isL1 = forest.isL1;
  let reach = coarseReach(coarse, batch.reach(), isL1);
  prefetchRows(rows, rowBytes, list, list + count * 4);
  for (let at = list; at < list + count * 4; at += 4) {
    const point = load<u32>(at);
    if (inline.always(distanceTo<u8>(query, rows + point * rowBytes, rowBytes, isL1)) > reach) continue;
    measureRange<T>(forest, batch, point, point + 1);
    reach = coarseReach(coarse, batch.reach(), isL1);
  }
  batch.comparisons += <f64>count;
}
