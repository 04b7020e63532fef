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
