// Bytes of RGB as opponent colours: lightness, red against green, and yellow against blue. The weights were chosen
// for boundary recall, and the scale is large enough that whole numbers lose nothing.
import { rounded } from "@vl/core/kernel/samples";
import { addProduct } from "@vl/core/kernel/vector";

const LIGHTNESS: f32 = 3.125;
const RED_GREEN: f32 = 3 * LIGHTNESS;
const YELLOW_BLUE: f32 = 2.2 * LIGHTNESS;

function channelOf(pixels: v128, lanes: v128, channel: i32): v128 {
  return f32x4.convert_i32x4_s(i8x16.swizzle(pixels, i32x4.add(lanes, i32x4.splat(channel))));
}

/** Converts `width` pixels of 1 to 4 bytes into three rows of f32, `stride` bytes apart. */
export function convertRow(source: usize, channels: usize, width: usize, target: usize, stride: usize): void {
  const lanes = i32x4.add(i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(<i32>channels)), i32x4.splat(0x80808000));
  const step = i32(channels > 2);
  let from = source;
  let to = target;
  do {
    const pixels = v128.load(from);
    const red = channelOf(pixels, lanes, 0);
    const green = channelOf(pixels, lanes, step);
    const blue = channelOf(pixels, lanes, 2 * step);
    const redGreen = f32x4.sub(red, green);
    const blueGreen = f32x4.sub(blue, green);
    const gray = addProduct<f32>(
      addProduct<f32>(green, redGreen, f32x4.splat(0.299)),
      blueGreen,
      f32x4.splat(0.114),
    );
    v128.store(to, f32x4.mul(gray, f32x4.splat(LIGHTNESS)));
    v128.store(
      to + stride,
      f32x4.mul(addProduct<f32>(redGreen, blueGreen, f32x4.splat(0.3)), f32x4.splat(RED_GREEN)),
    );
    v128.store(to + 2 * stride, f32x4.mul(f32x4.sub(gray, blue), f32x4.splat(YELLOW_BLUE)));
    from += 4 * channels;
    to += 16;
  } while (to < target + width * 4);
}

/** Writes four i32 for each x from 0 to the width: the sums of the three channels before it, and x. They may wrap. */
export function accumulateRow(row: usize, stride: usize, width: usize, totals: usize): void {
  const ones = i32x4.splat(1);
  let total = i32x4.splat(0);
  v128.store(totals, total);
  let at: usize = 0;
  do {
    const first = rounded(v128.load(row + at));
    const second = rounded(v128.load(row + stride + at));
    const third = rounded(v128.load(row + 2 * stride + at));
    const lowPairs = i32x4.shuffle(first, second, 0, 4, 1, 5);
    const highPairs = i32x4.shuffle(first, second, 2, 6, 3, 7);
    const lowThirds = i32x4.shuffle(third, ones, 0, 4, 1, 5);
    const highThirds = i32x4.shuffle(third, ones, 2, 6, 3, 7);
    const to = totals + at * 4;
    total = i32x4.add(total, i64x2.shuffle(lowPairs, lowThirds, 0, 2));
    v128.store(to, total, 16);
    total = i32x4.add(total, i64x2.shuffle(lowPairs, lowThirds, 1, 3));
    v128.store(to, total, 32);
    total = i32x4.add(total, i64x2.shuffle(highPairs, highThirds, 0, 2));
    v128.store(to, total, 48);
    total = i32x4.add(total, i64x2.shuffle(highPairs, highThirds, 1, 3));
    v128.store(to, total, 64);
    at += 16;
  } while (at < width * 4);
}
