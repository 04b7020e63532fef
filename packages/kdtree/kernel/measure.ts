// Measures points against a query, and keeps the best.
import { get } from "@vl/core/kernel/array";
import { addDot, sumLanes } from "@vl/core/kernel/byte-rows";
import { floatDistance } from "@vl/core/kernel/float-rows";
import { isBefore, replaceWorst } from "./best";
import { Forest } from "./forest";
import { prefetch } from "./prefetch";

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

export function measure<T extends number>(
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

export function measureVisits<T extends number>(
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
