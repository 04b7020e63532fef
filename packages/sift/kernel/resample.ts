import { get, set } from "@vl/core/kernel/array";

/** Copies every `step`th pixel of every `step`th row into a plane of `width` × `height`. */
export function subsample(
  source: usize,
  sourceStride: usize,
  step: usize,
  target: usize,
  stride: usize,
  width: usize,
  height: usize,
): void {
  for (let y: usize = 0; y < height; y++) {
    const from = source + y * step * sourceStride;
    const to = target + y * stride;
    if (step === 1) memory.copy(to, from, width * 4);
    else for (let x: usize = 0; x < width; x++) set<f32>(to, x, get<f32>(from, x * step));
  }
}

/** Doubles a plane of `width` × `height`: sample n goes to 2n, and its mean with the next to 2n + 1. */
export function double(
  source: usize,
  sourceStride: usize,
  width: usize,
  height: usize,
  target: usize,
  stride: usize,
): void {
  const half = f32x4.splat(0.5);
  for (let y: usize = 0; y < height; y++) {
    const from = source + y * sourceStride;
    const even = target + y * 2 * stride;
    for (let at: usize = 0; at < width * 4; at += 16) {
      const samples = v128.load(from + at);
      const means = f32x4.mul(f32x4.add(samples, v128.load(from + at, 4)), half);
      v128.store(even + at * 2, f32x4.shuffle(samples, means, 0, 4, 1, 5));
      v128.store(even + at * 2, f32x4.shuffle(samples, means, 2, 6, 3, 7), 16);
    }
    set<f32>(even, width * 2 - 1, get<f32>(from, width - 1));
    for (let at = even; y > 0 && at < even + width * 8; at += 16) {
      v128.store(at - stride, f32x4.mul(f32x4.add(v128.load(at - stride * 2), v128.load(at)), half));
    }
  }
  memory.copy(target + (height * 2 - 1) * stride, target + (height * 2 - 2) * stride, width * 8);
}
