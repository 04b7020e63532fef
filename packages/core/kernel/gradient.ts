// Gradients, and the approximate direction that is part of VLFeat's results.
import { get, set } from "./array";
import { magnitudes } from "./vector";

/**
 * Half the central differences of row `y`, or one-sided ones at the edges, for f32 or f64. Along a side of
 * one pixel they are 0. Each output needs room for whole vectors.
 */
export function differenceRow<T extends number>(
  image: usize,
  stride: usize,
  width: usize,
  height: usize,
  channels: usize,
  y: usize,
  xs: usize,
  ys: usize,
): void {
  const row = image + y * stride;
  const above = y > 0 ? row - stride : row;
  const below = y + 1 < height ? row + stride : row;
  const step = channels * sizeof<T>();
  const half = v128.splat<T>(<T>0.5);
  const down = v128.splat<T>(<T>(y > 0 && y + 1 < height ? 0.5 : 1.0));
  let at: usize = 0;
  do {
    v128.store(
      xs + at,
      v128.mul<T>(half, v128.sub<T>(v128.load(row + at + step), v128.load(row + at - step))),
    );
    v128.store(ys + at, v128.mul<T>(down, v128.sub<T>(v128.load(below + at), v128.load(above + at))));
    at += 16;
  } while (at < width * step);
  const inwards = width > 1 ? channels : 0;
  for (let first: usize = 0, last = (width - 1) * channels; first < channels; first++, last++) {
    set<T>(xs, first, <T>(get<T>(row, first + inwards) - get<T>(row, first)));
    set<T>(xs, last, <T>(get<T>(row, last) - get<T>(row, last - inwards)));
  }
}

/** atan2(y, x) to within 0.0062, by a cubic in each quadrant. */
export function approximateAngles(x: v128, y: v128): v128 {
  const zero = f32x4.splat(0);
  const rise = f32x4.add(magnitudes(y), f32x4.splat(f32.EPSILON));
  const run = magnitudes(x);
  const isLeft = f32x4.lt(x, zero);
  const ratio = v128.xor(f32x4.div(f32x4.sub(run, rise), f32x4.add(run, rise)), i32x4.shl(isLeft, 31));
  const base = v128.bitselect(f32x4.splat(<f32>(Math.PI * 0.75)), f32x4.splat(<f32>(Math.PI * 0.25)), isLeft);
  const slope = f32x4.sub(f32x4.mul(f32x4.mul(f32x4.splat(0.1821), ratio), ratio), f32x4.splat(0.9675));
  return v128.xor(f32x4.add(base, f32x4.mul(slope, ratio)), i32x4.shl(f32x4.lt(y, zero), 31));
}

/** A squared length below this counts as no length. */
export const LEAST_SQUARE: f32 = 1e-8;

export function lengthsOf(gx: v128, gy: v128): v128 {
  const square = f32x4.add(f32x4.mul(gx, gx), f32x4.mul(gy, gy));
  return v128.and(f32x4.sqrt(square), f32x4.ge(square, f32x4.splat(LEAST_SQUARE)));
}

/** In turns from 0 to 1. */
export function directionsOf(gx: v128, gy: v128): v128 {
  const turn = f32x4.mul(approximateAngles(gx, gy), f32x4.splat(<f32>(0.5 / Math.PI)));
  return f32x4.sub(turn, f32x4.floor(turn));
}

/** The gradient of row `y` of a grey f32 image as lengths, and as directions in turns from 0 to 1. */
export function polarRow(
  image: usize,
  stride: usize,
  width: usize,
  height: usize,
  y: usize,
  lengths: usize,
  turns: usize,
): void {
  differenceRow<f32>(image, stride, width, height, 1, y, lengths, turns);
  let at: usize = 0;
  do {
    const gx = v128.load(lengths + at);
    const gy = v128.load(turns + at);
    v128.store(lengths + at, lengthsOf(gx, gy));
    v128.store(turns + at, directionsOf(gx, gy));
    at += 16;
  } while (at < width * 4);
}
