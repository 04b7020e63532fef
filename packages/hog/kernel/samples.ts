// Splits an interleaved row into channels: of floats, or of i16 if it has bytes.
import { FLOAT32, UINT8, UINT16 } from "./layout";

/** Swizzle indices that zero-extend four samples, `stride` bytes apart, into 32-bit lanes. */
function spreadPattern(stride: usize, sampleBytes: u32): v128 {
  const steps = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(<i32>stride * (sampleBytes === UINT8 ? 1 : 0x101)));
  return i32x4.add(steps, i32x4.splat(sampleBytes === UINT8 ? 0x80808000 : 0x80800100));
}

function convertBytes(source: usize, stride: usize, target: usize, end: usize): void {
  const pattern = spreadPattern(stride, UINT8);
  let from = source;
  let to = target;
  do {
    v128.store(to, f32x4.convert_i32x4_s(i8x16.swizzle(v128.load(from), pattern)));
    from += stride * 4;
    to += 16;
  } while (to < end);
}

function convertShorts(source: usize, stride: usize, target: usize, end: usize): void {
  const low = spreadPattern(stride, UINT16);
  const high = i8x16.sub(low, i8x16.splat(16));
  for (let from = source, to = target; to < end; from += stride * 4, to += 16) {
    const lanes = v128.or(i8x16.swizzle(v128.load(from), low), i8x16.swizzle(v128.load(from, 16), high));
    v128.store(to, f32x4.convert_i32x4_s(lanes));
  }
}

function gatherFloats(source: usize, stride: usize, target: usize, end: usize): void {
  for (let from = source, to = target; to < end; from += stride * 4, to += 16) {
    const pair = v128.load32_lane(from + stride, v128.load32_zero(from), 1);
    v128.store(to, v128.load32_lane(from + stride * 3, v128.load32_lane(from + stride * 2, pair, 2), 3));
  }
}

function convertDoubles(source: usize, stride: usize, target: usize, end: usize): void {
  for (let from = source, to = target; to < end; from += stride * 2, to += 8) {
    v128.store64_lane(
      to,
      f32x4.demote_f64x2_zero(v128.load64_lane(from + stride, v128.load64_zero(from), 1)),
      0,
    );
  }
}

/** Whether no float of a row is NaN or larger than `limit`. The row must be padded with zeros. */
export function isWithin(row: usize, end: usize, limit: f32): bool {
  const bound = f32x4.splat(limit);
  let within = i32x4.splat(-1);
  for (let at = row; at < end; at += 16) within = v128.and(within, f32x4.le(f32x4.abs(v128.load(at)), bound));
  return i32x4.all_true(within);
}

/** Writes `width` floats and then a vector of zeros. `stride` is the size of a pixel. @apart */
export function convertRow(
  source: usize,
  sampleBytes: u32,
  stride: usize,
  width: usize,
  target: usize,
): void {
  const end = target + width * 4;
  if (sampleBytes === UINT8) convertBytes(source, stride, target, end);
  else if (sampleBytes === UINT16) convertShorts(source, stride, target, end);
  else if (sampleBytes !== FLOAT32) convertDoubles(source, stride, target, end);
  else if (stride === FLOAT32) memory.copy(target, source, width * 4);
  else gatherFloats(source, stride, target, end);
  v128.store(end, f32x4.splat(0));
}

/** Splits `width` pixels of 3 or 4 bytes into three rows of i16, `rowBytes` apart. @apart */
export function splitColours(
  source: usize,
  pixelBytes: usize,
  width: usize,
  target: usize,
  rowBytes: usize,
): void {
  const isRgb = pixelBytes === 3;
  const byColour = isRgb
    ? i8x16(0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8, 11, 0, 0, 0, 0)
    : i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 0, 0, 0, 0);
  const end = target + width * 2;
  let from = source;
  let to = target;
  do {
    const first = i8x16.swizzle(v128.load(from), byColour);
    const second = i8x16.swizzle(v128.load(from + pixelBytes * 4), byColour);
    const redGreen = i32x4.shuffle(first, second, 0, 4, 1, 5);
    v128.store(to, i16x8.extend_low_i8x16_u(redGreen));
    v128.store(to + rowBytes, i16x8.extend_high_i8x16_u(redGreen));
    v128.store(to + rowBytes * 2, i16x8.extend_low_i8x16_u(i32x4.shuffle(first, second, 2, 6, 3, 7)));
    from += pixelBytes * 8;
    to += 16;
  } while (to < end);
}

/** Widens a row of grey bytes to i16. @apart */
export function widenGrey(source: usize, width: usize, target: usize): void {
  let x: usize = 0;
  do {
    v128.store(target + x * 2, v128.load8x8_u(source + x));
    x += 8;
  } while (x < width);
}
