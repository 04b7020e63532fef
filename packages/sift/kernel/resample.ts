// Doubles an image for an octave below 0. The target needs room for whole vectors.
import { get, set } from "@vl/core/kernel/array";

function meanOf(a: v128, b: v128): v128 {
  return f32x4.mul(f32x4.add(a, b), f32x4.splat(0.5));
}

/** The mean of two rows, each doubled: sample n goes to 2n, and its mean with the next to 2n + 1. */
export function doubleRows(upper: usize, lower: usize, width: usize, target: usize): void {
  for (let at: usize = 0; at < width * 4; at += 16) {
    const a = v128.load(upper + at);
    const b = v128.load(lower + at);
    const even = meanOf(a, b);
    const odd = meanOf(meanOf(a, v128.load(upper + at, 4)), meanOf(b, v128.load(lower + at, 4)));
    v128.store(target + at * 2, f32x4.shuffle(even, odd, 0, 4, 1, 5));
    v128.store(target + at * 2, f32x4.shuffle(even, odd, 2, 6, 3, 7), 16);
  }
  set<f32>(target, width * 2 - 1, get<f32>(target, width * 2 - 2));
}
