// A pixel lies in a square between four cell centres, and adds its four shares to that square as one vector.
// One row of squares is held at a time. Square q of it lies between the cells q − 1 and q.
import { reserve, reserveArray, reserveZeroBytes } from "@vl/core/kernel/arena";
import { get, roundUp, set } from "@vl/core/kernel/array";
import { addTo } from "@vl/core/kernel/vector";
import { BINS, findPatterns, tabulateBins } from "./patterns";

export { grayRow, isRowWithin } from "@vl/core/kernel/gray-rows";

/** For each bin: the shares of the upper left, upper right, lower left and lower right cell. */
const SQUARE_BYTES: usize = BINS * 16;

@unmanaged
class Pool {
  width: usize;
  columns: usize;
  /** u8 for each pattern. */
  bins: usize;
  /** u32 for each pixel of a row. */
  patterns: usize;
  /** For each x: the address of its square, and a vector of its left and right weights, twice. */
  squareAt: usize;
  weights: usize;
  squares: usize;
  /** f32 [column / 4][bin][4]: what the row of squares above gave to the next row of cells. */
  carried: usize;
}

export function newPool(width: usize, cellSize: usize): usize {
  const pool = changetype<Pool>(reserve(offsetof<Pool>()));
  pool.width = width;
  pool.columns = width / cellSize;
  const paddedColumns = <f64>roundUp(pool.columns, 4);
  pool.bins = reserve(256);
  pool.patterns = reserveArray<u32>(width);
  pool.squareAt = reserveArray<usize>(width);
  pool.weights = reserveArray<v128>(width);
  pool.squares = reserveZeroBytes((paddedColumns + 2) * <f64>SQUARE_BYTES);
  pool.carried = reserveZeroBytes(paddedColumns * <f64>BINS * 4);
  tabulateBins(pool.bins);
  for (let x: usize = 0; x < width; x++) {
    const position = (<f64>x + 0.5) / <f64>cellSize + 0.5;
    const right = <f32>(position - floor(position));
    set<usize>(pool.squareAt, x, pool.squares + <usize>position * SQUARE_BYTES);
    set<v128>(pool.weights, x, f32x4(1 - right, right, 1 - right, right));
  }
  return changetype<usize>(pool);
}

/** Adds the pixels of a row that are off the border. `lower` is their share for the lower row of cells. */
export function poolRow(job: usize, above: usize, row: usize, below: usize, lower: f32): void {
  const pool = changetype<Pool>(job);
  const bins = pool.bins;
  const patterns = pool.patterns;
  const squareAt = pool.squareAt;
  const weights = pool.weights;
  const end = (pool.width - 1) * 4;
  findPatterns(above, row, below, pool.width, patterns);
  const down = f32x4(1 - lower, 1 - lower, lower, lower);
  for (let at: usize = 4; at < end; at += 4) {
    const bin = <usize>get<u8>(bins, load<u32>(patterns + at));
    addTo(load<usize>(squareAt + at) + bin * 16, f32x4.mul(v128.load(weights + at * 4), down));
  }
}

/** A cell's shares from the squares on its two sides: as the upper cell in lane 0, and as the lower one in lane 2. */
function sharesOf(left: v128, right: v128): v128 {
  return f32x4.add(f32x4.shuffle(left, left, 1, 1, 3, 3), right);
}

const SUMS: usize = memory.data(BINS * 16, 16);

/** Completes the histograms of four cells in `SUMS`, carries the rest, and returns their totals. */
function gatherCells(squares: usize, carried: usize): v128 {
  let totals = f32x4.splat(0);
  for (let at: usize = 0; at < SQUARE_BYTES; at += 16) {
    const second = v128.load(squares + at, SQUARE_BYTES);
    const third = v128.load(squares + at, 2 * SQUARE_BYTES);
    const fourth = v128.load(squares + at, 3 * SQUARE_BYTES);
    const firstPair = f32x4.shuffle(
      sharesOf(v128.load(squares + at), second),
      sharesOf(second, third),
      0,
      4,
      2,
      6,
    );
    const lastPair = f32x4.shuffle(
      sharesOf(third, fourth),
      sharesOf(fourth, v128.load(squares + at, 4 * SQUARE_BYTES)),
      0,
      4,
      2,
      6,
    );
    const sums = f32x4.add(v128.load(carried + at), i64x2.shuffle(firstPair, lastPair, 0, 2));
    v128.store(carried + at, i64x2.shuffle(firstPair, lastPair, 1, 3));
    v128.store(SUMS + at, sums);
    totals = f32x4.add(totals, sums);
  }
  return totals;
}

/**
 * Ends a row of squares, and writes the row of cells above it, with its bins `planeBytes` apart. It writes whole
 * vectors, so the rows must come in order, and each plane needs three floats to spare.
 */
export function finishSquares(job: usize, target: usize, planeBytes: usize): void {
  const pool = changetype<Pool>(job);
  for (let column: usize = 0; column < pool.columns; column += 4) {
    const totals = gatherCells(pool.squares + column * SQUARE_BYTES, pool.carried + column * BINS * 4);
    const scales = f32x4.div(f32x4.splat(1), f32x4.add(f32x4.sqrt(totals), f32x4.splat(1e-10)));
    for (let bin: usize = 0; bin < BINS; bin++)
      v128.store(target + bin * planeBytes + column * 4, f32x4.mul(f32x4.sqrt(get<v128>(SUMS, bin)), scales));
  }
  memory.fill(pool.squares, 0, (pool.columns + 2) * SQUARE_BYTES);
}
