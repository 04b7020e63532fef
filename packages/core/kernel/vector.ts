// Small vector operations that WebAssembly lacks, or has only in a slow form.

/** Whole floats from 0 to 2²³ as integers: adding 2²³ leaves the value in the low bits. */
export function floatsToInts(wholes: v128): v128 {
  const magic = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(wholes, magic), magic);
}

export function addTo(address: usize, floats: v128): void {
  v128.store(address, f32x4.add(v128.load(address), floats));
}

export function sumFloatLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** Adding 1.5 × 2²³ to a float rounds it into its low bits, far faster than a conversion. */
export const ROUNDER: f32 = 12582912;

/** sum + a × b, for f32 or f64. */
export function addProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

/** Two pairs of doubles as four floats. */
export function demoted(low: v128, high: v128): v128 {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/** `f32x4.abs`, for which V8 rebuilds its mask every time. */
export function magnitudes(floats: v128): v128 {
  return v128.and(floats, i32x4.splat(i32.MAX_VALUE));
}

/** Two f32 or f64, as doubles. */
export function loadDoubles<T>(address: usize): v128 {
  return sizeof<T>() === 4 ? f64x2.promote_low_f32x4(v128.load64_zero(address)) : v128.load(address);
}

/** Two doubles, clamped and rounded, as integers in the low half of each lane. Adding 1.5 × 2⁵² puts them there. */
export function roundedWithin(values: v128, least: f64, most: f64): v128 {
  const clamped = f64x2.pmax(f64x2.pmin(values, f64x2.splat(most)), f64x2.splat(least));
  return f64x2.add(clamped, f64x2.splat(6755399441055744));
}

/** The first four i16 of `a` and `b`, interleaved; `highPairs` has the last four. */
export function lowPairs(a: v128, b: v128): v128 {
  return i16x8.shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

export function highPairs(a: v128, b: v128): v128 {
  return i16x8.shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}
