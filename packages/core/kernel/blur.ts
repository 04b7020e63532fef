// A separable filter of f32, on bands of rows. Sums run in the order of the taps, so results are repeatable to the
// bit. V8 loads all of a turn's vectors before it uses any, so sums and loads together must fit 15 registers.
import { release, reserve, reserveArray } from "./arena";
import { get, roundUp, set } from "./array";
import { extendRow } from "./convolve";
import { addProduct } from "./vector";

/** Rows are written in blocks of this many bytes, so each needs that much room after it. */
const BLOCK_BYTES: usize = 112;

/** 64 bytes of two rows in a row, which share all but one of their source rows. */
function weighTwoRows(
  target: usize,
  stride: usize,
  offset: usize,
  rows: usize,
  taps: usize,
  count: usize,
): void {
  let a0 = f32x4.splat(0);
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = a0;
  let b1 = a0;
  let b2 = a0;
  let b3 = a0;
  let before = a0;
  let index: usize = 0;
  do {
    const row = load<usize>(rows + index) + offset;
    const tap = v128.load32_splat(taps + index);
    const v0 = v128.load(row);
    const v1 = v128.load(row, 16);
    const v2 = v128.load(row, 32);
    const v3 = v128.load(row, 48);
    b0 = addProduct<f32>(b0, before, v0);
    b1 = addProduct<f32>(b1, before, v1);
    b2 = addProduct<f32>(b2, before, v2);
    b3 = addProduct<f32>(b3, before, v3);
    a0 = addProduct<f32>(a0, tap, v0);
    a1 = addProduct<f32>(a1, tap, v1);
    a2 = addProduct<f32>(a2, tap, v2);
    a3 = addProduct<f32>(a3, tap, v3);
    before = tap;
    index += 4;
  } while (index < count * 4);
  const first = target + offset;
  v128.store(first, a0);
  v128.store(first, a1, 16);
  v128.store(first, a2, 32);
  v128.store(first, a3, 48);
  const last = load<usize>(rows + index) + offset;
  v128.store(first + stride, addProduct<f32>(b0, before, v128.load(last)));
  v128.store(first + stride, addProduct<f32>(b1, before, v128.load(last, 16)), 16);
  v128.store(first + stride, addProduct<f32>(b2, before, v128.load(last, 32)), 32);
  v128.store(first + stride, addProduct<f32>(b3, before, v128.load(last, 48)), 48);
}

/** Along a row, whose pixels are `step` bytes apart. */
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
 * the edge pixels. A plane is a table of its rows' addresses, and a filter has 2 × radius + 1 taps.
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
  const rows = reserveArray<usize>(to - from + count);
  const reach = <f64>radiusX * <f64>channels * 4;
  const margin = roundUp(<usize>reach, 64);
  const stride = (roundUp(bytes, 64) + margin * 2 + 128) | 64;
  const middle = reserve((<f64>bytes + reach * 2 + 384) * <f64>(to - from + 1)) + margin;
  for (let index: usize = 0; index < to - from + count; index++)
    set<usize>(
      rows,
      index,
      get<usize>(source, max(0, min(<i32>(min(from + index, to + count - 2) - radiusY), height - 1))),
    );
  // A strip at a time, whose source stays in the nearest cache from one pair of rows to the next.
  for (let offset: usize = 0; offset < bytes; offset += 64)
    for (let index: usize = 0; index < to - from; index += 2)
      weighTwoRows(middle + index * stride, stride, offset, rows + index * 4, tapsY, count);
  for (let y = from, row = middle; y < to; y++, row += stride) {
    extendRow<f32>(row, width, channels, radiusX);
    weighAlong(get<usize>(target, y), bytes, row - <usize>reach, channels * 4, tapsX, radiusX * 2 + 1);
  }
  release(rows);
}
