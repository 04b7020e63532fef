/** Adding 1.5 × 2⁵² to a double rounds it into its low bits. */
const ROUNDER: f64 = 6755399441055744;
/** ln 2 in two parts, the first short enough that its multiples are exact. */
const LN2_HIGH: f64 = 0.693145751953125;
const LN2_LOW: f64 = 1.4286068203094173e-6;

/** 1 / n!, in memory because there are too many for the registers, and a constant is slow to rebuild. */
const TERMS: usize = memory.data<f64>([
  1,
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
  1.0 / 6227020800,
]);

function twoTerms(x: v128, first: usize): v128 {
  return f64x2.add(
    v128.load64_splat(TERMS + first * 8),
    f64x2.mul(x, v128.load64_splat(TERMS + first * 8, 8)),
  );
}

function joined(low: v128, high: v128, power: v128): v128 {
  return f64x2.add(low, f64x2.mul(high, power));
}

/** eˣ of two doubles that are not positive, by the series to x¹³. It stops at e⁻⁶⁰⁰, clear of denormals. */
export function exponential(value: v128): v128 {
  const clamped = f64x2.pmax(value, f64x2.splat(-600));
  const shifted = f64x2.add(f64x2.mul(clamped, f64x2.splat(Math.LOG2E)), f64x2.splat(ROUNDER));
  const whole = f64x2.sub(shifted, f64x2.splat(ROUNDER));
  const x = f64x2.sub(
    f64x2.sub(clamped, f64x2.mul(whole, f64x2.splat(LN2_HIGH))),
    f64x2.mul(whole, f64x2.splat(LN2_LOW)),
  );
  const x2 = f64x2.mul(x, x);
  const x4 = f64x2.mul(x2, x2);
  const low = joined(
    joined(twoTerms(x, 0), twoTerms(x, 2), x2),
    joined(twoTerms(x, 4), twoTerms(x, 6), x2),
    x4,
  );
  const high = joined(joined(twoTerms(x, 8), twoTerms(x, 10), x2), twoTerms(x, 12), x4);
  return i64x2.add(joined(low, high, f64x2.mul(x4, x4)), i64x2.shl(shifted, 52));
}

/** 2^(i / 256) for each i, as `tabulatePowers` leaves them. */
const POWERS: usize = memory.data(256 * 8, 8);

export function tabulatePowers(): void {
  for (let index = 0; index < 256; index++) {
    const half = exponential(f64x2.splat((<f64>(index - 256) * Math.LN2) / 256));
    store<f64>(POWERS + index * 8, 2 * f64x2.extract_lane(half, 0));
  }
}

/** Turns `bytes` of doubles x into e^(x × `factor`) as `exponential` would, but for the last bits, and faster. */
export function exponentiate(values: usize, bytes: usize, factor: f64): void {
  const steps = f64x2.splat(factor * Math.LOG2E * 256);
  const rounder = f64x2.splat(ROUNDER);
  const step = Math.LN2 / 256;
  let at = values;
  do {
    const scaled = f64x2.pmax(f64x2.mul(v128.load(at), steps), f64x2.splat(-600 * Math.LOG2E * 256));
    const shifted = f64x2.add(scaled, rounder);
    const x = f64x2.sub(scaled, f64x2.sub(shifted, rounder));
    const x2 = f64x2.mul(x, x);
    const high = joined(f64x2.splat((step * step) / 2), f64x2.splat((step * step * step) / 6), x);
    const series = joined(
      f64x2.mul(x, f64x2.splat(step)),
      joined(high, f64x2.splat((step * step * step * step) / 24), x2),
      x2,
    );
    const first = v128.load64_zero(<usize>i8x16.extract_lane_u(shifted, 0) * 8, POWERS);
    const power = v128.load64_lane(<usize>i8x16.extract_lane_u(shifted, 8) * 8, first, 1, POWERS);
    v128.store(at, i64x2.add(joined(power, power, series), i64x2.shl(i64x2.shr_u(shifted, 8), 52)));
    at += 16;
  } while (at < values + bytes);
}
