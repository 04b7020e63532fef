// Four samples of u8, u16 or f32 as a vector of floats, and back.
import { ROUNDER } from "./vector";

export function loadFloats<T>(at: usize): v128 {
  if (isFloat<T>()) return v128.load(at);
  return f32x4.convert_i32x4_s(
    sizeof<T>() === 1 ? i32x4.extend_low_i16x8_u(v128.load8x8_u(at)) : v128.load16x4_u(at),
  );
}

/** The nearest whole numbers, for floats within ±2²². */
export function rounded(floats: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  return i32x4.sub(f32x4.add(floats, rounder), rounder);
}

/** Integers are rounded and saturated. */
export function storeFloats<T>(at: usize, floats: v128): void {
  if (isFloat<T>()) {
    v128.store(at, floats);
  } else if (sizeof<T>() === 2) {
    v128.store64_lane(at, i16x8.narrow_i32x4_u(rounded(floats), floats), 0);
  } else {
    const shorts = i16x8.narrow_i32x4_s(rounded(floats), floats);
    v128.store32_lane(at, i8x16.narrow_i16x8_u(shorts, shorts), 0);
  }
}

/** The sums of the lanes of four vectors of floats. */
export function sumEachOfFloats(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
  return f32x4.add(i64x2.shuffle(ab, cd, 0, 2), i64x2.shuffle(ab, cd, 1, 3));
}
