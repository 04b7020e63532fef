// Exact losses, in doubles.

const LEAST_SHARE: f64 = 1e-300;
/** The bits of √½: subtracting them puts the split between exponent and mantissa at √2. */
const SQRT_HALF_BITS: i64 = 0x3fe6a09e667f3bcd;
/** 2⁵² + 1024, in whose low bits a biased exponent can be read as a double. */
const EXPONENT_BASE: f64 = 4503599627371520;

function seriesStep(sum: v128, square: v128, denominator: f64): v128 {
  return f64x2.add(f64x2.mul(sum, square), f64x2.splat(2 / denominator));
}

/** ln of two positive, normal doubles, as 2 atanh((m − 1) / (m + 1)) + e ln 2. */
function logarithm(x: v128): v128 {
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x4000000000000000 - SQRT_HALF_BITS)), 52);
  const mantissa = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), i64x2.splat(0x4000000000000000));
  const exponent = f64x2.sub(v128.or(biased, f64x2.splat(4503599627370496)), f64x2.splat(EXPONENT_BASE));
  const one = f64x2.splat(1);
  const ratio = f64x2.div(f64x2.sub(mantissa, one), f64x2.add(mantissa, one));
  const square = f64x2.mul(ratio, ratio);
  let sum = seriesStep(seriesStep(seriesStep(f64x2.splat(2.0 / 19), square, 17), square, 15), square, 13);
  sum = seriesStep(seriesStep(seriesStep(sum, square, 11), square, 9), square, 7);
  sum = seriesStep(seriesStep(seriesStep(sum, square, 5), square, 3), square, 1);
  return f64x2.add(f64x2.mul(sum, ratio), f64x2.mul(exponent, f64x2.splat(Math.LN2)));
}

/** Σ r ln(r / mass) over r = a + b, for rows of `bytes` whose doubles sum to `mass`. */
export function weightedNegentropy(a: usize, b: usize, bytes: usize, mass: f64): f64 {
  // Nothing this light can matter, and its reciprocal could overflow.
  if (mass < LEAST_SHARE) return 0;
  const reciprocal = f64x2.splat(1 / mass);
  const least = f64x2.splat(LEAST_SHARE);
  let sum = f64x2.splat(0);
  let at: usize = 0;
  do {
    const cells = f64x2.add(v128.load(a + at), v128.load(b + at));
    if (v128.any_true(cells))
      sum = f64x2.add(sum, f64x2.mul(cells, logarithm(f64x2.pmax(f64x2.mul(cells, reciprocal), least))));
    at += 16;
  } while (at < bytes);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}
