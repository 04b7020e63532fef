// Scores are sums of 16-bit products. Components go in pairs, [pair][y][x][2], so that one dot instruction
// serves four neighbouring windows. A window is known by the index of its top left cell.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { addDot } from "@vl/core/kernel/byte-rows";
import { ROUNDER } from "@vl/core/kernel/vector";

const PAIRS: usize = 16;
const WINDOWS_AT_ONCE: usize = 32;

/** Rounded multiples of four floats, in the low half of each lane. */
function rounded(at: usize, scale: v128): v128 {
  return f32x4.add(f32x4.mul(v128.load(at), scale), f32x4.splat(ROUNDER));
}

/** Turns the 31 planes of `count` cells into pairs of whole numbers. The last component is its own partner. */
export function packCells(features: usize, count: usize, scale: f32): usize {
  const plane = count * 4;
  const packed = reserve(<f64>plane * <f64>PAIRS + <f64>(WINDOWS_AT_ONCE * 4));
  const scales = f32x4.splat(scale);
  for (let pair: usize = 0; pair < PAIRS; pair++) {
    const even = features + 2 * pair * plane;
    const odd = pair === PAIRS - 1 ? even : even + plane;
    const to = packed + pair * plane;
    let at: usize = 0;
    do {
      const low = v128.and(rounded(even + at, scales), i32x4.splat(0xffff));
      v128.store(to + at, v128.or(low, i32x4.shl(rounded(odd + at, scales), 16)));
      at += 16;
    } while (at < plane);
  }
  return packed;
}

/**
 * The i32 scores of the first `count` windows, including those that wrap around a row's end. Each of the `terms`
 * has a pair of i16 in `weights`, and in `offsets` the u32 distance in bytes from a window to the cells for it.
 */
export function scoreWindows(
  packed: usize,
  count: usize,
  weights: usize,
  offsets: usize,
  terms: usize,
): usize {
  const scores = reserveArray<i32>(count + WINDOWS_AT_ONCE);
  for (let window: usize = 0; window < count; window += WINDOWS_AT_ONCE) {
    const corner = packed + window * 4;
    let s0 = i32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    let term: usize = 0;
    do {
      const at = corner + load<u32>(offsets + term);
      const pair = v128.load32_splat(weights + term);
      s0 = addDot(s0, v128.load(at), pair);
      s1 = addDot(s1, v128.load(at, 16), pair);
      s2 = addDot(s2, v128.load(at, 32), pair);
      s3 = addDot(s3, v128.load(at, 48), pair);
      s4 = addDot(s4, v128.load(at, 64), pair);
      s5 = addDot(s5, v128.load(at, 80), pair);
      s6 = addDot(s6, v128.load(at, 96), pair);
      s7 = addDot(s7, v128.load(at, 112), pair);
      term += 4;
    } while (term < terms * 4);
    const to = scores + window * 4;
    v128.store(to, s0);
    v128.store(to, s1, 16);
    v128.store(to, s2, 32);
    v128.store(to, s3, 48);
    v128.store(to, s4, 64);
    v128.store(to, s5, 80);
    v128.store(to, s6, 96);
    v128.store(to, s7, 112);
  }
  return scores;
}

/** Lists as u32 the windows that score `least` or more, and returns how many there are. */
export function listScoresFrom(scores: usize, count: usize, least: i32, windows: usize): usize {
  let found: usize = 0;
  for (let window: usize = 0; window < count; window++) {
    if (get<i32>(scores, window) >= least) set<u32>(windows, found++, window);
  }
  return found;
}
