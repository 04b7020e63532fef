// Bilinear warps. The source is packed, with a spare row after it, and `inverse` is nine f64 from result to source.
import { reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { rounded } from "@vl/core/kernel/samples";
import { floatsToInts } from "@vl/core/kernel/vector";

const WEIGHT_BITS = 14;

@unmanaged
class Warp {
  source: usize;
  sourceWidth: usize;
  sourceHeight: usize;
  channels: usize;
  sampleBytes: usize;
  inverse: usize;
  width: usize;
  /** For the places outside the source: two pixels, and a source row later two more. */
  fill: usize;
  /** For each pixel of a row of bytes: its offset in the source, and i16 weights in the upper row and in the lower. */
  offsets: usize;
  uppers: usize;
  lowers: usize;
}

export function newWarp(
  source: usize,
  sourceWidth: usize,
  sourceHeight: usize,
  channels: usize,
  sampleBytes: usize,
  inverse: usize,
  width: usize,
  fill: usize,
): Warp {
  const warp = changetype<Warp>(reserveArray<u8>(offsetof<Warp>()));
  warp.source = source;
  warp.sourceWidth = sourceWidth;
  warp.sourceHeight = sourceHeight;
  warp.channels = channels;
  warp.sampleBytes = sampleBytes;
  warp.inverse = inverse;
  warp.width = width;
  warp.fill = fill;
  warp.offsets = reserveArray<u32>(width + 4);
  warp.uppers = reserveArray<u32>(width + 4);
  warp.lowers = reserveArray<u32>(width + 4);
  return warp;
}

/** One of the three homogeneous coordinates of the source of (x, y). */
function sourceOf(warp: Warp, row: usize, x: f64, y: f64): f64 {
  return (
    get<f64>(warp.inverse, row * 3) * x +
    get<f64>(warp.inverse, row * 3 + 1) * y +
    get<f64>(warp.inverse, row * 3 + 2)
  );
}

function alongRow(start: f32, step: f32, columns: v128): v128 {
  return f32x4.add(f32x4.splat(start), f32x4.mul(f32x4.splat(step), columns));
}

function locateRow(warp: Warp, y: f64): void {
  const startX = <f32>sourceOf(warp, 0, 0, y);
  const startY = <f32>sourceOf(warp, 1, 0, y);
  const startW = <f32>sourceOf(warp, 2, 0, y);
  const stepX = <f32>get<f64>(warp.inverse, 0);
  const stepY = <f32>get<f64>(warp.inverse, 3);
  const stepW = <f32>get<f64>(warp.inverse, 6);
  const lastX = f32x4.splat(<f32>(warp.sourceWidth - 1));
  const lastY = f32x4.splat(<f32>(warp.sourceHeight - 1));
  const across = i32x4.splat(<i32>warp.sourceWidth);
  const channels = i32x4.splat(<i32>warp.channels);
  const outside = i32x4.splat(<i32>(warp.fill - warp.source));
  const offsets = warp.offsets;
  const uppers = warp.uppers;
  const lowers = warp.lowers;
  const end = warp.width * 4;
  let columns = f32x4(0, 1, 2, 3);
  let at: usize = 0;
  do {
    const w = alongRow(startW, stepW, columns);
    const rawX = f32x4.div(alongRow(startX, stepX, columns), w);
    const rawY = f32x4.div(alongRow(startY, stepY, columns), w);
    const xs = f32x4.pmin(lastX, f32x4.pmax(f32x4.splat(0), rawX));
    const ys = f32x4.pmin(lastY, f32x4.pmax(f32x4.splat(0), rawY));
    const half = f32x4.splat(0.5);
    const isInside = v128.and(
      f32x4.le(f32x4.abs(f32x4.sub(rawX, xs)), half),
      f32x4.le(f32x4.abs(f32x4.sub(rawY, ys)), half),
    );
    const pixel = i32x4.add(i32x4.mul(floatsToInts(f32x4.floor(ys)), across), floatsToInts(f32x4.floor(xs)));
    v128.store(offsets + at, v128.bitselect(i32x4.mul(pixel, channels), outside, isInside));
    v128.store(uppers + at, f32x4.sub(xs, f32x4.floor(xs)));
    v128.store(lowers + at, f32x4.sub(ys, f32x4.floor(ys)));
    columns = f32x4.add(columns, f32x4.splat(4));
    at += 16;
  } while (at < end);
  at = 0;
  do {
    const whole = f32x4.splat(<f32>(1 << WEIGHT_BITS));
    const right = f32x4.mul(v128.load(uppers + at), whole);
    const down = v128.load(lowers + at);
    const lower = rounded(f32x4.mul(down, whole));
    const lowerRight = rounded(f32x4.mul(right, down));
    const upperRight = i32x4.sub(rounded(right), lowerRight);
    const upperLeft = i32x4.max_s(
      i32x4.sub(i32x4.sub(i32x4.splat(1 << WEIGHT_BITS), lower), upperRight),
      i32x4.splat(0),
    );
    v128.store(uppers + at, v128.or(upperLeft, i32x4.shl(upperRight, 16)));
    v128.store(lowers + at, v128.or(i32x4.sub(lower, lowerRight), i32x4.shl(lowerRight, 16)));
    at += 16;
  } while (at < end);
}

/** Four sums of pairs of i16 samples in two rows, still with `WEIGHT_BITS` of fraction. */
function blend(upper: v128, lower: v128, upperWeights: v128, lowerWeights: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(upper, upperWeights), i32x4.dot_i16x8_s(lower, lowerWeights));
}

/** Eight sums, rounded. */
function toShorts(a: v128, b: v128): v128 {
  return i16x8.avgr_u(
    i16x8.narrow_i32x4_s(i32x4.shr_s(a, WEIGHT_BITS - 1), i32x4.shr_s(b, WEIGHT_BITS - 1)),
    i16x8.splat(0),
  );
}

function pairsAt(row: usize, a: usize, b: usize, c: usize, d: usize): v128 {
  return i16x8.extend_low_i8x16_u(
    v128.load16_lane(
      row + d,
      v128.load16_lane(row + c, v128.load16_lane(row + b, v128.load32_zero(row + a), 1), 2),
      3,
    ),
  );
}

function blendGrayRow(warp: Warp, target: usize): void {
  const upper = warp.source;
  const lower = upper + warp.sourceWidth;
  const offsets = warp.offsets;
  const uppers = warp.uppers;
  const lowers = warp.lowers;
  const width = warp.width;
  let x: usize = 0;
  do {
    const a = load<usize>(offsets + x * 4);
    const b = load<usize>(offsets + x * 4, 4);
    const c = load<usize>(offsets + x * 4, 8);
    const d = load<usize>(offsets + x * 4, 12);
    const sums = blend(
      pairsAt(upper, a, b, c, d),
      pairsAt(lower, a, b, c, d),
      v128.load(uppers + x * 4),
      v128.load(lowers + x * 4),
    );
    v128.store32_lane(target + x, i8x16.narrow_i16x8_u(toShorts(sums, sums), sums), 0);
    x += 4;
  } while (x < width);
}

/** The number of channels as a type argument, since a shuffle is fastest with constant lanes. */
type Three = u8;
type Four = u16;

/** Each channel of the pixel at `at` beside that of the next, as i16. */
function colourPairs<Channels>(at: usize): v128 {
  const lanes =
    sizeof<Channels>() === 1
      ? i32x4(0x80038000, 0x80048001, 0x80058002, 0x80808080)
      : i32x4(0x80048000, 0x80058001, 0x80068002, 0x80078003);
  return i8x16.swizzle(v128.load64_zero(at), lanes);
}

function blendColourRow<Channels>(warp: Warp, target: usize): void {
  const channels: usize = sizeof<Channels>() + 2;
  const upper = warp.source;
  const lower = upper + warp.sourceWidth * channels;
  const offsets = warp.offsets;
  const uppers = warp.uppers;
  const lowers = warp.lowers;
  const end = warp.width * 4;
  let to = target;
  let at: usize = 0;
  do {
    const a = load<usize>(offsets + at);
    const b = load<usize>(offsets + at, 4);
    const shorts = toShorts(
      blend(
        colourPairs<Channels>(upper + a),
        colourPairs<Channels>(lower + a),
        v128.load32_splat(uppers + at),
        v128.load32_splat(lowers + at),
      ),
      blend(
        colourPairs<Channels>(upper + b),
        colourPairs<Channels>(lower + b),
        v128.load32_splat(uppers + at, 4),
        v128.load32_splat(lowers + at, 4),
      ),
    );
    const bytes = i8x16.narrow_i16x8_u(shorts, shorts);
    v128.store64_lane(to, channels === 4 ? bytes : i8x16.swizzle(bytes, i32x4(0x04020100, 0x0605, 0, 0)), 0);
    to += channels * 2;
    at += 8;
  } while (at < end);
}

function mixed<T extends number>(at: usize, step: usize, share: f64): f64 {
  return share > 0 ? <f64>load<T>(at) * (1 - share) + <f64>load<T>(at + step) * share : <f64>load<T>(at);
}

/** In doubles, for any type and any number of channels. */
function warpRowExactly<T extends number>(warp: Warp, y: f64, target: usize): void {
  const pixelBytes = warp.channels * sizeof<T>();
  for (let x: usize = 0; x < warp.width; x++) {
    const rawX = sourceOf(warp, 0, <f64>x, y) / sourceOf(warp, 2, <f64>x, y);
    const rawY = sourceOf(warp, 1, <f64>x, y) / sourceOf(warp, 2, <f64>x, y);
    const fromX = max(0, min(rawX, <f64>(warp.sourceWidth - 1)));
    const fromY = max(0, min(rawY, <f64>(warp.sourceHeight - 1)));
    const isInside = abs(rawX - fromX) <= 0.5 && abs(rawY - fromY) <= 0.5;
    const down = fromY - floor(fromY);
    const first = warp.source + (<usize>fromY * warp.sourceWidth + <usize>fromX) * pixelBytes;
    for (let channel: usize = 0; channel < warp.channels; channel++) {
      let value = <f64>get<T>(warp.fill, channel);
      if (isInside) {
        const at = first + channel * sizeof<T>();
        value = mixed<T>(at, pixelBytes, fromX - floor(fromX));
        if (down > 0)
          value =
            value * (1 - down) +
            mixed<T>(at + warp.sourceWidth * pixelBytes, pixelBytes, fromX - floor(fromX)) * down;
      }
      set<T>(target, x * warp.channels + channel, <T>(isFloat<T>() ? value : nearest(value)));
    }
  }
}

/** `isCoarse` allows float32 coordinates, for bytes of grey, RGB or RGBA. */
export function warpRows(warp: Warp, top: usize, count: usize, isCoarse: bool, target: usize): void {
  for (let y = top, to = target; y < top + count; y++, to += warp.width * warp.channels * warp.sampleBytes) {
    if (isCoarse) {
      locateRow(warp, <f64>y);
      if (warp.channels === 1) blendGrayRow(warp, to);
      else if (warp.channels === 3) blendColourRow<Three>(warp, to);
      else blendColourRow<Four>(warp, to);
    } else if (warp.sampleBytes === 1) warpRowExactly<u8>(warp, <f64>y, to);
    else if (warp.sampleBytes === 2) warpRowExactly<u16>(warp, <f64>y, to);
    else if (warp.sampleBytes === 4) warpRowExactly<f32>(warp, <f64>y, to);
    else warpRowExactly<f64>(warp, <f64>y, to);
  }
}
