// The kernel side of src/authoring/gray-rows.ts. Each target needs room for whole vectors.

import { get, set } from "./array";
import { grayOfFour, redGreenLanes } from "./gray";
import { loadFloats } from "./samples";
import { magnitudes } from "./vector";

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

/** Whether no float of a row is NaN or beyond ±`limit`. It clears the rest of the last vector. */
export function isRowWithin(row: usize, width: usize, limit: f32): bool {
  v128.store(row + width * 4, f32x4.splat(0));
  let areWithin = i32x4.splat(-1);
  for (let at = row; at < row + width * 4; at += 16)
    areWithin = v128.and(areWithin, f32x4.le(magnitudes(v128.load(at)), f32x4.splat(limit)));
  return i32x4.all_true(areWithin);
}
