// A separable filter of f32, on bands of rows. Sums run in the order of the taps, so results are repeatable to the
// bit. V8 loads all of a turn's vectors before it uses any, so sums and loads together must fit 15 registers.
import { release, reserve, reserveArray } from "./arena";
import { get, roundUp, set } from "./array";
import { extendRow } from "./convolve";
import { addProduct } from "./vector";

/** Rows are written in blocks of this many bytes, so each needs that much room after it. */
const BLOCK_BYTES: usize = 112;

/** A vector from each half of 32 bytes of the source row whose address is at `entry`. */
function left(entry: usize, offset: usize): v128 {
  return v128.load(load<usize>(entry) + offset);
}

function right(entry: usize, offset: usize): v128 {
  return v128.load(load<usize>(entry) + offset, 16);
}

/** Four rows in a row, a to d, which share most of their source rows. Each lags a tap behind the one before. */
function weighFourRows(
  target: usize,
  stride: usize,
  bytes: usize,
  rows: usize,
  taps: usize,
  count: usize,
): void {
  const toTaps = taps - rows;
  const end = rows + count * 4;
  for (let offset: usize = 0; offset < bytes; offset += 32) {
    let tapD = v128.load32_splat(taps);
    let tapC = v128.load32_splat(taps + 4);
    let tapB = v128.load32_splat(taps + 8);
    let x = left(rows, offset);
    let y = right(rows, offset);
    let a0 = f32x4.mul(tapD, x);
    let a1 = f32x4.mul(tapD, y);
    x = left(rows + 4, offset);
    y = right(rows + 4, offset);
    a0 = addProduct<f32>(a0, tapC, x);
    a1 = addProduct<f32>(a1, tapC, y);
    let b0 = f32x4.mul(tapD, x);
    let b1 = f32x4.mul(tapD, y);
    x = left(rows + 8, offset);
    y = right(rows + 8, offset);
    a0 = addProduct<f32>(a0, tapB, x);
    a1 = addProduct<f32>(a1, tapB, y);
    b0 = addProduct<f32>(b0, tapC, x);
    b1 = addProduct<f32>(b1, tapC, y);
    let c0 = f32x4.mul(tapD, x);
    let c1 = f32x4.mul(tapD, y);
    let d0 = f32x4.splat(0);
    let d1 = d0;
    for (let entry = rows + 12; entry < end; entry += 4) {
      x = left(entry, offset);
      y = right(entry, offset);
      d0 = addProduct<f32>(d0, tapD, x);
      d1 = addProduct<f32>(d1, tapD, y);
      tapD = tapC;
      c0 = addProduct<f32>(c0, tapC, x);
      c1 = addProduct<f32>(c1, tapC, y);
      tapC = tapB;
      b0 = addProduct<f32>(b0, tapB, x);
      b1 = addProduct<f32>(b1, tapB, y);
      tapB = v128.load32_splat(entry + toTaps);
      a0 = addProduct<f32>(a0, tapB, x);
      a1 = addProduct<f32>(a1, tapB, y);
    }
    const to = target + offset;
    v128.store(to, a0);
    v128.store(to, a1, 16);
    x = left(end, offset);
    y = right(end, offset);
    v128.store(to + stride, addProduct<f32>(b0, tapB, x));
    v128.store(to + stride, addProduct<f32>(b1, tapB, y), 16);
    c0 = addProduct<f32>(c0, tapC, x);
    c1 = addProduct<f32>(c1, tapC, y);
    d0 = addProduct<f32>(d0, tapD, x);
    d1 = addProduct<f32>(d1, tapD, y);
    x = left(end + 4, offset);
    y = right(end + 4, offset);
    v128.store(to + 2 * stride, addProduct<f32>(c0, tapB, x));
    v128.store(to + 2 * stride, addProduct<f32>(c1, tapB, y), 16);
    d0 = addProduct<f32>(d0, tapC, x);
    d1 = addProduct<f32>(d1, tapC, y);
    x = left(end + 8, offset);
    y = right(end + 8, offset);
    v128.store(to + 3 * stride, addProduct<f32>(d0, tapB, x));
    v128.store(to + 3 * stride, addProduct<f32>(d1, tapB, y), 16);
  }
}

/** Along a row, whose pixels are `step` bytes apart. @apart */
function weighAlong(target: usize, bytes: usize, row: usize, step: usize, taps: usize, count: usize): void {
  const tapsEnd = taps + count * 4;
  let offset: usize = 0;
  do {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let at = row + offset;
    let tapAt = taps;
    do {
      const tap = v128.load32_splat(tapAt);
      s0 = addProduct<f32>(s0, tap, v128.load(at));
      s1 = addProduct<f32>(s1, tap, v128.load(at, 16));
      s2 = addProduct<f32>(s2, tap, v128.load(at, 32));
      s3 = addProduct<f32>(s3, tap, v128.load(at, 48));
      s4 = addProduct<f32>(s4, tap, v128.load(at, 64));
      s5 = addProduct<f32>(s5, tap, v128.load(at, 80));
      s6 = addProduct<f32>(s6, tap, v128.load(at, 96));
      at += step;
      tapAt += 4;
    } while (tapAt < tapsEnd);
    const to = target + offset;
    v128.store(to, s0);
    v128.store(to, s1, 16);
    v128.store(to, s2, 32);
    v128.store(to, s3, 48);
    v128.store(to, s4, 64);
    v128.store(to, s5, 80);
    v128.store(to, s6, 96);
    offset += BLOCK_BYTES;
  } while (offset < bytes);
}

/**
 * Makes the rows `from` up to `to` of one plane from another: down the columns and then along the rows, repeating
 * the edge pixels. A plane is a table of its rows' addresses, and a filter has 2 × radius + 1 taps, with `radiusY` above 0.
 */
export function blurRows(
  source: usize,
  target: usize,
  width: usize,
  height: i32,
  channels: usize,
  tapsX: usize,
  radiusX: usize,
  tapsY: usize,
  radiusY: usize,
  from: usize,
  to: usize,
): void {
  const count = radiusY * 2 + 1;
  const bytes = width * channels * 4;
  const rows = reserveArray<usize>(to - from + count + 2);
  const reach = <f64>radiusX * <f64>channels * 4;
  const margin = roundUp(<usize>reach, 64);
  const stride = (roundUp(bytes, 64) + margin * 2 + 128) | 64;
  const middle = reserve((<f64>bytes + reach * 2 + 384) * 4) + margin;
  for (let index: usize = 0; index < to - from + count + 2; index++)
    set<usize>(
      rows,
      index,
      get<usize>(source, max(0, min(<i32>(min(from + index, to + count - 2) - radiusY), height - 1))),
    );
  for (let y = from; y < to; y++) {
    const turn = (y - from) & 3;
    if (turn === 0) weighFourRows(middle, stride, bytes, rows + (y - from) * 4, tapsY, count);
    const row = middle + turn * stride;
    extendRow<f32>(row, width, channels, radiusX);
    weighAlong(get<usize>(target, y), bytes, row - <usize>reach, channels * 4, tapsX, radiusX * 2 + 1);
  }
  release(rows);
}
