// The normalisation that SIFT and dense SIFT share. A histogram is f32, padded with zeros to a multiple of 16.
import { LEAST_SQUARE } from "./gradient";
import { floatsToInts, sumFloatLanes } from "./vector";

const CAP: f32 = 0.2;

function lengthFrom(squares: v128): f32 {
  const sum = sumFloatLanes(squares);
  return (sum < LEAST_SQUARE ? 0 : sqrt(sum)) + f32.EPSILON;
}

/** Scales and caps a vector of values in place, and returns their squares. */
function capped(at: usize, scale: v128, cap: v128): v128 {
  const values = f32x4.pmin(f32x4.mul(v128.load(at), scale), cap);
  v128.store(at, values);
  return f32x4.mul(values, values);
}

function squared(at: usize): v128 {
  return f32x4.mul(v128.load(at), v128.load(at));
}

/** ⌊values × scale⌋ as i32, for results under 2²³. */
function wholes(at: usize, scale: v128): v128 {
  return floatsToInts(f32x4.floor(f32x4.mul(v128.load(at), scale)));
}

/**
 * Scales a histogram to unit length, caps it and scales it again; one shorter than `threshold` becomes 0.
 * `isRoot` takes square roots before the last scaling. Writes floats, or bytes of 512 times as much, in whole groups of 16.
 */
export function finishDescriptor(
  histogram: usize,
  count: usize,
  threshold: f32,
  isRoot: bool,
  asBytes: bool,
  target: usize,
): void {
  const end = histogram + count * 4;
  let squares = f32x4.splat(0);
  let at = histogram;
  do {
    squares = f32x4.add(
      squares,
      f32x4.add(f32x4.add(squared(at), squared(at + 16)), f32x4.add(squared(at + 32), squared(at + 48))),
    );
    at += 64;
  } while (at < end);
  const length = lengthFrom(squares);
  const first = f32x4.splat(length < threshold ? 0 : 1 / length);
  const cap = f32x4.splat(CAP);
  squares = f32x4.splat(0);
  at = histogram;
  do {
    const low = f32x4.add(capped(at, first, cap), capped(at + 16, first, cap));
    squares = f32x4.add(
      squares,
      f32x4.add(low, f32x4.add(capped(at + 32, first, cap), capped(at + 48, first, cap))),
    );
    at += 64;
  } while (at < end);
  if (isRoot) {
    squares = f32x4.splat(0);
    for (at = histogram; at < end; at += 16) {
      squares = f32x4.add(squares, v128.load(at));
      v128.store(at, f32x4.sqrt(v128.load(at)));
    }
  }
  const second = f32x4.splat(<f32>(asBytes ? 512 : 1) / lengthFrom(squares));
  let to = target;
  at = histogram;
  if (asBytes) {
    do {
      const low = i16x8.narrow_i32x4_s(wholes(at, second), wholes(at + 16, second));
      v128.store(
        to,
        i8x16.narrow_i16x8_u(low, i16x8.narrow_i32x4_s(wholes(at + 32, second), wholes(at + 48, second))),
      );
      at += 64;
      to += 16;
    } while (at < end);
  } else {
    for (; at < end; at += 16, to += 16) v128.store(to, f32x4.mul(v128.load(at), second));
  }
}
