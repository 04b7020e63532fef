// The density, four pixels at a time in float32, yet precise enough to rank neighbours as doubles would.
//
// A weight is s·e, with s from position and e from colour. Where e is near 1, its variation is what ranks
// the pixels, so it counts as s + s·(e − 1), with s split into a coarse part whose sum is exact in float32
// and a small rest. Samples are likewise a float and its remainder. Each pair is weighed once, for both sides.
import { release, reserve, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { powerOfTwoPlus } from "@vl/core/kernel/exp";
import { addTo } from "@vl/core/kernel/vector";
import { exponential } from "./exp";
import { cellOf, Field } from "./field";

/** The rows that the window spans, kept in a ring: each has two sums, then two f32 planes per channel. */
function ringRow(field: Field, ring: usize, y: i32): usize {
  return ring + ((y % (field.reachY + 1)) * field.stride * (field.channels + 1) * 2 + field.margin) * 4;
}

function enterRow(field: Field, origins: usize, ring: usize, y: i32): void {
  const row = ringRow(field, ring, y) - field.margin * 4;
  const stride = field.stride;
  memory.fill(row, 0, stride * 8);
  for (let channel: usize = 0; channel < field.channels; channel++) {
    const values = field.values + (channel * field.planeCells + y * stride) * 8;
    const floats = row + (channel + 1) * stride * 8;
    // Only gaps matter, so an offset common to all samples need not use up their bits.
    const origin = get<f64>(origins, channel);
    for (let x = 0; x < stride; x++) {
      const value = get<f64>(values, x) - origin;
      set<f32>(floats, x, <f32>value);
      set<f32>(floats, stride + x, <f32>(value - <f64>(<f32>value)));
    }
  }
}

/** Adds to `squares` the squared gaps of one channel between a row and another, which may be shifted. */
function addSquares(
  squares: usize,
  bytes: usize,
  own: usize,
  other: usize,
  restOffset: usize,
  isFirst: bool,
): void {
  let at: usize = 0;
  do {
    const rests = f32x4.sub(v128.load(own + at + restOffset), v128.load(other + at + restOffset));
    const gap = f32x4.add(f32x4.sub(v128.load(own + at), v128.load(other + at)), rests);
    v128.store(
      squares + at,
      isFirst ? f32x4.mul(gap, gap) : f32x4.add(v128.load(squares + at), f32x4.mul(gap, gap)),
    );
    at += 16;
  } while (at < bytes);
}

function addWeights(
  squares: usize,
  bytes: usize,
  own: usize,
  other: usize,
  fineOffset: usize,
  factor: f32,
  spatial: f64,
  coarse: f64,
): void {
  const factors = f32x4.splat(factor);
  const minusOne = f32x4.splat(-1);
  const spatials = f32x4.splat(<f32>spatial);
  const coarses = f32x4.splat(<f32>coarse);
  const rests = f32x4.splat(<f32>(spatial - coarse));
  let at: usize = 0;
  do {
    const exponent = f32x4.mul(v128.load(squares + at), factors);
    const isNear = f32x4.gt(exponent, minusOne);
    const whole = v128.and(isNear, coarses);
    const fine = f32x4.add(
      f32x4.mul(spatials, powerOfTwoPlus(exponent, v128.and(isNear, minusOne))),
      v128.and(isNear, rests),
    );
    addTo(own + at, whole);
    addTo(own + at + fineOffset, fine);
    addTo(other + at, whole);
    addTo(other + at + fineOffset, fine);
    at += 16;
  } while (at < bytes);
}

/** `origins` has a typical f64 sample of each channel. */
export function measureDensity(field: Field, origins: usize): void {
  const planeBytes = field.stride * 4;
  const bytes = field.width * 4;
  const ring = reserve(<f64>planeBytes * <f64>(field.channels + 1) * 2 * <f64>(field.reachY + 1));
  const squares = reserveZeros<f32>(field.width + 4);
  const falloff = -0.5 / (field.kernelSize * field.kernelSize);
  // The coarse parts are multiples of this, and their sum is below 2²⁴ of it.
  const quantum = <f64>(u64(1) << u64(32 - clz((2 * field.reachX + 1) * (2 * field.reachY + 1)))) / 16777216;
  for (let y = 0; y < field.reachY; y++) enterRow(field, origins, ring, y);
  for (let y = 0; y < field.height; y++) {
    if (y + field.reachY < field.height) enterRow(field, origins, ring, y + field.reachY);
    const own = ringRow(field, ring, y);
    for (let dy = 0; dy <= field.reachY && y + dy < field.height; dy++) {
      for (let dx = dy > 0 ? -field.reachX : 1; dx <= field.reachX; dx++) {
        const other = ringRow(field, ring, y + dy) + dx * 4;
        const spatial = f64x2.extract_lane(
          exponential(f64x2.splat(falloff * (<f64>dx * dx + <f64>dy * dy))),
          0,
        );
        for (let channel: usize = 1; channel <= field.channels; channel++) {
          addSquares(
            squares,
            bytes,
            own + channel * planeBytes * 2,
            other + channel * planeBytes * 2,
            planeBytes,
            channel === 1,
          );
        }
        // The lanes past the last pixel are margin, which must not weigh its like.
        v128.store(squares + bytes, f32x4.splat(Infinity));
        addWeights(
          squares,
          bytes,
          own,
          other,
          planeBytes,
          <f32>(falloff * Math.LOG2E),
          spatial,
          floor(spatial / quantum) * quantum,
        );
      }
    }
    for (let x = 0; x < field.width; x++) {
      set<f64>(
        field.density,
        cellOf(field, x, y),
        1 + <f64>get<f32>(own, x) + <f64>get<f32>(own + planeBytes, x),
      );
    }
  }
  release(ring);
}
