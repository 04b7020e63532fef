// Rows on their way into the first octave. Each needs room for whole vectors.
import { get, set } from "@vl/core/kernel/array";

export function divideRow(row: usize, width: usize, divisor: f32): void {
  for (let at = row; at < row + width * 4; at += 16)
    v128.store(at, f32x4.div(v128.load(at), f32x4.splat(divisor)));
}

/** A row of the doubled image: sample n goes to 2n, and a mean of its two or four nearest to every other place. */
export function doubleRows(upper: usize, lower: usize, width: usize, target: usize, isOdd: usize): void {
  set<f32>(upper, width, get<f32>(upper, width - 1));
  set<f32>(lower, width, get<f32>(lower, width - 1));
  const half = f32x4.splat(0.5);
  for (let at: usize = 0; at < width * 4; at += 16) {
    const left = v128.load(upper + at);
    const right = v128.load(upper + at, 4);
    let even = left;
    let odd = f32x4.mul(f32x4.add(left, right), half);
    if (isOdd) {
      const leftPair = f32x4.add(left, v128.load(lower + at));
      even = f32x4.mul(leftPair, half);
      odd = f32x4.mul(f32x4.add(f32x4.add(leftPair, right), v128.load(lower + at, 4)), f32x4.splat(0.25));
    }
    v128.store(target + at * 2, f32x4.shuffle(even, odd, 0, 4, 1, 5));
    v128.store(target + at * 2, f32x4.shuffle(even, odd, 2, 6, 3, 7), 16);
  }
}
