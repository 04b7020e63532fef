// The homogeneous kernel map, four values at a time.
import { get } from "@vl/core/kernel/array";
import { addProduct, ROUNDER } from "@vl/core/kernel/vector";

/** `constant` + `sum` × `x`: a step of Horner's rule. */
function horner(sum: v128, x: v128, constant: f32): v128 {
  return addProduct<f32>(f32x4.splat(constant), sum, x);
}

/** Splits off a power of two that leaves m within √½ and √2, and sums the series of 2 artanh((m − 1) / (m + 1)). */
function logarithms(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
  const m = i32x4.sub(x, i32x4.shl(exponent, 23));
  const ratio = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
  const square = f32x4.mul(ratio, ratio);
  const series = horner(horner(horner(f32x4.splat(2.0 / 7), square, 2.0 / 5), square, 2.0 / 3), square, 2);
  return addProduct<f32>(f32x4.mul(series, ratio), f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2));
}

/** The cosine of whole turns: the angle is folded into a quarter turn around the cosine's zero, for Taylor's sine. */
function cosines(turns: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  const folded = f32x4.abs(f32x4.sub(turns, f32x4.sub(f32x4.add(turns, rounder), rounder)));
  const angle = f32x4.mul(f32x4.sub(f32x4.splat(0.25), folded), f32x4.splat(2 * Mathf.PI));
  const square = f32x4.mul(angle, angle);
  const tail = horner(horner(f32x4.splat(-1.0 / 39916800), square, 1.0 / 362880), square, -1.0 / 5040);
  return f32x4.mul(angle, horner(horner(horner(tail, square, 1.0 / 120), square, -1.0 / 6), square, 1));
}

function scatter(to: usize, stride: usize, values: v128): void {
  v128.store32_lane(to, values, 0);
  v128.store32_lane(to + stride, values, 1);
  v128.store32_lane(to + stride * 2, values, 2);
  v128.store32_lane(to + stride * 3, values, 3);
}

/**
 * Writes 2 × `order` + 1 floats for each of `count` floats, rounded up to four. `gains` has the f32 factor of each
 * frequency from 0 to `order`. Returns false at a value that is not finite.
 */
export function mapValues(
  values: usize,
  count: usize,
  order: usize,
  period: f32,
  gains: usize,
  mapped: usize,
): bool {
  const stride = (2 * order + 1) * 4;
  for (let index: usize = 0; index < count; index += 4) {
    const value = v128.load(values + index * 4);
    const size = f32x4.abs(value);
    if (!i32x4.all_true(f32x4.le(size, f32x4.splat(f32.MAX_VALUE)))) return false;
    const signedRoot = v128.or(f32x4.sqrt(size), v128.xor(value, size));
    const to = mapped + index * stride;
    scatter(to, stride, f32x4.mul(signedRoot, f32x4.splat(get<f32>(gains, 0))));
    if (order === 0) continue;
    const baseTurns = f32x4.div(logarithms(size), f32x4.splat(period));
    for (let frequency: usize = 1; frequency <= order; frequency++) {
      const turns = f32x4.mul(baseTurns, f32x4.splat(<f32>frequency));
      const amplitude = f32x4.mul(signedRoot, f32x4.splat(get<f32>(gains, frequency)));
      // Adding zero turns −0 into 0.
      const zero = f32x4.splat(0);
      scatter(to + frequency * 8 - 4, stride, addProduct<f32>(zero, amplitude, cosines(turns)));
      scatter(
        to + frequency * 8,
        stride,
        addProduct<f32>(zero, amplitude, cosines(f32x4.sub(turns, f32x4.splat(0.25)))),
      );
    }
  }
  return true;
}
