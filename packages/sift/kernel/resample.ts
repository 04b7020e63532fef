// Rows on their way into an octave. Each target needs room for whole vectors.
import { get, set } from "@vl/core/kernel/array";
import { grayOfFour, redGreenLanes } from "@vl/core/kernel/gray";
import { loadFloats } from "@vl/core/kernel/samples";

/** Bytes of grey, RGB or RGBA as grey floats. */
export function grayRow(source: usize, channels: usize, width: usize, target: usize): void {
  const lanes = redGreenLanes(channels);
  let x: usize = 0;
  do {
    v128.store(
      target + x * 4,
      channels === 1 ? loadFloats<u8>(source + x) : grayOfFour(source + x * channels, lanes),
    );
    x += 4;
  } while (x < width);
}

/** Copies every `step`th sample, `width` in all. */
export function subsampleRow(source: usize, step: usize, width: usize, target: usize): void {
  if (step === 1) memory.copy(target, source, width * 4);
  else if (step > 2) for (let x: usize = 0; x < width; x++) set<f32>(target, x, get<f32>(source, x * step));
  else
    for (let at: usize = 0; at < width * 4; at += 16)
      v128.store(
        target + at,
        f32x4.shuffle(v128.load(source + at * 2), v128.load(source + at * 2, 16), 0, 2, 4, 6),
      );
}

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
