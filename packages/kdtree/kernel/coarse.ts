// Wide points of floats, rounded to bytes. A search waits mostly for memory, and these rule out most of the points
// that it meets from a quarter of it. Rounding changes each gap by at most 1, and clamping only narrows gaps.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { get, roundUp } from "@vl/core/kernel/array";
import { MOST_GAIN } from "@vl/core/kernel/nearest/sketch";
import { loadDoubles, roundedWithin } from "@vl/core/kernel/vector";

const LEAST_COLUMNS: usize = 48;
/** A squared distance between bytes must fit 31 bits. */
const MOST_COLUMNS: usize = 32768;
const SAMPLED_ROWS: usize = 256;

@unmanaged
export class Coarse {
  /** The rows, and then one query, padded with zeros to `rowBytes`. */
  rows: usize;
  query: usize;
  columns: usize;
  rowBytes: usize;
  /** A byte is (value − low) × gain. The gain is 0 until the rows have been rounded. */
  low: f64;
  gain: f64;
}

/** Or 0, where it would not help. */
export function newCoarse(count: usize, columns: usize, valueBytes: usize): Coarse {
  if (valueBytes === 1 || columns < LEAST_COLUMNS || columns > MOST_COLUMNS) return changetype<Coarse>(0);
  const coarse = changetype<Coarse>(reserveArray<u8>(offsetof<Coarse>()));
  coarse.columns = columns;
  coarse.rowBytes = roundUp(columns, 16);
  coarse.rows = reserve((<f64>count + 1) * <f64>coarse.rowBytes);
  coarse.query = coarse.rows + count * coarse.rowBytes;
  coarse.gain = 0;
  return coarse;
}

export function roundRow<T extends number>(coarse: Coarse, row: usize, target: usize): void {
  const low = f64x2.splat(coarse.low);
  const gain = f64x2.splat(coarse.gain);
  const columns = coarse.columns;
  v128.store(target + coarse.rowBytes - 16, i32x4.splat(0));
  for (let column: usize = 0; column < columns; column += 2) {
    const scaled = f64x2.mul(f64x2.sub(loadDoubles<T>(row + column * sizeof<T>()), low), gain);
    const wholes = roundedWithin(scaled, 0, 255);
    v128.store8_lane(target + column, wholes, 0);
    v128.store8_lane(target + column, wholes, 8, 1);
  }
}

/** Rounds the points, unless that has been done. */
export function roundPoints<T extends number>(coarse: Coarse, points: usize, count: usize): void {
  if (coarse.gain > 0) return;
  const columns = coarse.columns;
  let low: f64 = Infinity;
  let high: f64 = -Infinity;
  for (let row: usize = 0; row < count; row += count / SAMPLED_ROWS + 1) {
    for (let column: usize = 0; column < columns; column++) {
      low = min(low, <f64>get<T>(points, row * columns + column));
      high = max(high, <f64>get<T>(points, row * columns + column));
    }
  }
  coarse.low = low;
  coarse.gain = min(MOST_GAIN, 255 / (high - low));
  for (let row: usize = 0; row < count; row++)
    roundRow<T>(coarse, points + row * columns * sizeof<T>(), coarse.rows + row * coarse.rowBytes);
}

/** The greatest distance that the bytes of two rows within `reach` can have. */
export function coarseReach(coarse: Coarse, reach: f64, isL1: bool): f64 {
  const rounding = <f64>coarse.columns + 1;
  if (isL1) return reach * coarse.gain + rounding;
  const root = sqrt(reach) * coarse.gain + sqrt(rounding);
  return root * root;
}
