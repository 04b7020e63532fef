// Filters and gradients, made of the same source as SIFT's. Images are packed rows of f32 or f64.
// A row's last block spills into the next row, which is written later, so targets need a block to spare.
import { reserve, reserveArray, reserveZeros } from "../arena";
import { BLOCK_BYTES, extendRow, listOffsets, listRows, weighRows } from "../convolve";
import { approximateAngles, differenceRow, LEAST_SQUARE } from "../gradient";
import { loadFloats } from "../samples";
import { demoted } from "../vector";

export { blurRows } from "../blur";

function toFloats<T>(source: usize, count: usize, target: usize): void {
  let at = source;
  let to = target;
  do {
    v128.store(to, loadFloats<T>(at));
    v128.store(to, loadFloats<T>(at + 4 * sizeof<T>()), 16);
    at += 8 * sizeof<T>();
    to += 32;
  } while (to < target + count * 4);
}

/** Converts a row of u8 or u16 to f32, in groups of 8. */
export function widenRow(source: usize, sampleBytes: usize, count: usize, target: usize): void {
  if (sampleBytes === 1) toFloats<u8>(source, count, target);
  else toFloats<u16>(source, count, target);
}

/** Whether a row of f32 is surely finite. What follows it may make this say no. */
export function areFinite(row: usize, count: usize): bool {
  let zeros = f32x4.splat(0);
  for (let at = row; at < row + count * 4; at += 16)
    zeros = v128.or(zeros, f32x4.sub(v128.load(at), v128.load(at)));
  return !v128.any_true(zeros);
}

/** Filters down the columns and then along the rows, repeating the edge pixels. */
export function smoothDoubles(
  source: usize,
  target: usize,
  width: usize,
  height: usize,
  channels: usize,
  tapsX: usize,
  radiusX: usize,
  tapsY: usize,
  radiusY: usize,
): void {
  const pixelBytes = channels * 8;
  const bytes = width * pixelBytes;
  const rows = reserveArray<usize>(radiusY * 2 + 1);
  const columns = reserveArray<usize>(radiusX * 2 + 1);
  reserve(<f64>radiusX * <f64>pixelBytes);
  const middle = reserve(<f64>bytes + <f64>radiusX * <f64>pixelBytes + <f64>BLOCK_BYTES);
  listOffsets(columns, radiusX * 2 + 1, middle - radiusX * pixelBytes, pixelBytes);
  for (let y: usize = 0; y < height; y++) {
    listRows(rows, radiusY * 2 + 1, source, bytes, <i32>height, <i32>(y - radiusY), 0);
    weighRows<f64>(middle, bytes, rows, tapsY, radiusY * 2 + 1);
    extendRow<f64>(middle, width, channels, radiusX);
    weighRows<f64>(target + y * bytes, bytes, columns, tapsX, radiusX * 2 + 1);
  }
}

/** Target row j weighs the `count` source rows from j × `step` + `first` on. */
export function filterColumns(
  isDouble: bool,
  source: usize,
  target: usize,
  rowBytes: usize,
  height: i32,
  taps: usize,
  count: usize,
  first: i32,
  step: i32,
  padsWithZeros: bool,
): void {
  const rows = reserveArray<usize>(count);
  const zeros = padsWithZeros ? reserveZeros<u8>(rowBytes + BLOCK_BYTES) : 0;
  for (let y = 0, to = target; y < height; y += step, to += rowBytes) {
    listRows(rows, count, source, rowBytes, height, y + first, zeros);
    if (isDouble) weighRows<f64>(to, rowBytes, rows, taps, count);
    else weighRows<f32>(to, rowBytes, rows, taps, count);
  }
}

export function differentiate(
  isDouble: bool,
  source: usize,
  width: usize,
  height: usize,
  channels: usize,
  xs: usize,
  ys: usize,
): void {
  const stride = width * channels * (isDouble ? 8 : 4);
  for (let y: usize = 0; y < height; y++) {
    if (isDouble)
      differenceRow<f64>(source, stride, width, height, channels, y, xs + y * stride, ys + y * stride);
    else differenceRow<f32>(source, stride, width, height, channels, y, xs + y * stride, ys + y * stride);
  }
}

function squaredLengths<T>(xs: usize, ys: usize): v128 {
  return v128.add<T>(v128.mul<T>(v128.load(xs), v128.load(xs)), v128.mul<T>(v128.load(ys), v128.load(ys)));
}

function newtonStep(inverse: v128, halves: v128): v128 {
  return f32x4.mul(inverse, f32x4.sub(f32x4.splat(1.5), f32x4.mul(f32x4.mul(halves, inverse), inverse)));
}

/** VLFeat's square root: a guess from the bits at the inverse root, refined twice. */
function approximateRoots(squares: v128): v128 {
  const halves = f32x4.mul(squares, f32x4.splat(0.5));
  const guess = i32x4.sub(i32x4.splat(0x5f3759df), i32x4.shr_u(squares, 1));
  const roots = f32x4.mul(squares, newtonStep(newtonStep(guess, halves), halves));
  return v128.and(roots, f32x4.gt(squares, f32x4.splat(LEAST_SQUARE)));
}

/** Angles from 0 to 2π, with the turn added in doubles as VLFeat adds it. */
function wrapped(angles: v128): v128 {
  const turn = f64x2.splat(2 * Math.PI);
  const high = f64x2.promote_low_f32x4(i64x2.shuffle(angles, angles, 1, 1));
  const sums = demoted(f64x2.add(f64x2.promote_low_f32x4(angles), turn), f64x2.add(high, turn));
  const floatTurn = f32x4.splat(<f32>(2 * Math.PI));
  return f32x4.sub(sums, v128.and(floatTurn, f32x4.gt(sums, floatTurn)));
}

/** Turns gradients into f32 lengths and angles, in place. */
export function toPolar(isDouble: bool, xs: usize, ys: usize, count: usize): void {
  for (let index: usize = 0; index < count; index += 4) {
    const x = xs + index * (isDouble ? 8 : 4);
    const y = ys + index * (isDouble ? 8 : 4);
    const squares = isDouble
      ? demoted(squaredLengths<f64>(x, y), squaredLengths<f64>(x + 16, y + 16))
      : squaredLengths<f32>(x, y);
    const angles = isDouble
      ? approximateAngles(demoted(v128.load(x), v128.load(x, 16)), demoted(v128.load(y), v128.load(y, 16)))
      : approximateAngles(v128.load(x), v128.load(y));
    v128.store(xs + index * 4, approximateRoots(squares));
    v128.store(ys + index * 4, wrapped(angles));
  }
}
