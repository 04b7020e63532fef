// Distances between rows of f32 or f64, which are padded with zeros to a multiple of 32 bytes.
import { sumFloatLanes } from "./vector";

function term<T extends number>(a: v128, b: v128, isL1: bool): v128 {
  const gap = v128.sub<T>(a, b);
  return isL1 ? v128.abs<T>(gap) : v128.mul<T>(gap, gap);
}

/** The squared Euclidean distance, or the sum of absolute differences. */
export function floatDistance<T extends number>(a: usize, b: usize, bytes: usize, isL1: bool): f64 {
  let even = i32x4.splat(0);
  let odd = even;
  let at: usize = 0;
  do {
    even = v128.add<T>(even, term<T>(v128.load(a + at), v128.load(b + at), isL1));
    odd = v128.add<T>(odd, term<T>(v128.load(a + at, 16), v128.load(b + at, 16), isL1));
    at += 32;
  } while (at < bytes);
  const sum = v128.add<T>(even, odd);
  return sizeof<T>() === 4 ? sumFloatLanes(sum) : f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}
