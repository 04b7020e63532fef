// Describing regions: each is sampled into a round patch, which is then a level with one frame.
import { get, set } from "@vl/core/kernel/array";
import { floatsToInts } from "@vl/core/kernel/vector";
import { Level, rowOf, tileCount } from "../level";

export { blurRows } from "@vl/core/kernel/blur";
export { grayRow } from "@vl/core/kernel/gray-rows";
export { describe } from "../describe";
export { newLevel } from "../level";
export { orient } from "../orient";

/** Averages 2 × 2 pixels of a packed f32 image into each of the next; an odd edge is repeated. */
export function halve(source: usize, width: usize, height: usize, target: usize): void {
  for (let y: usize = 0, to: usize = 0; y < height; y += 2) {
    const upper = source + y * width * 4;
    const lower = source + min(y + 1, height - 1) * width * 4;
    for (let x: usize = 0; x < width; x += 2) {
      const next = min(x + 1, width - 1);
      set<f32>(
        target,
        to++,
        (get<f32>(upper, x) + get<f32>(upper, next) + get<f32>(lower, x) + get<f32>(lower, next)) * 0.25,
      );
    }
  }
}

function pairsAt(image: usize, a: i32, b: i32): v128 {
  return v128.load64_lane(image + b, v128.load64_zero(image + a), 1);
}

/** Each of four pixels blended with the one to its right. */
function blended(image: usize, offsets: v128, fractions: v128): v128 {
  const low = pairsAt(image, i32x4.extract_lane(offsets, 0), i32x4.extract_lane(offsets, 1));
  const high = pairsAt(image, i32x4.extract_lane(offsets, 2), i32x4.extract_lane(offsets, 3));
  const left = f32x4.shuffle(low, high, 0, 2, 4, 6);
  return f32x4.add(left, f32x4.mul(f32x4.sub(f32x4.shuffle(low, high, 1, 3, 5, 7), left), fractions));
}

/**
 * Fills the plane `patch`, of the size of `level`, whose gradient is then forgotten. Its pixel (u, v) is the
 * image at (x + xu u + xv v, y + yu u + yv v). The image needs a finite row and pixel after its last.
 */
export function samplePatch(
  level: Level,
  patch: usize,
  image: usize,
  width: i32,
  height: i32,
  x: f32,
  y: f32,
  xu: f32,
  xv: f32,
  yu: f32,
  yv: f32,
): void {
  const zero = f32x4.splat(0);
  for (let v: usize = 0; v < level.height; v++) {
    let us = f32x4(0, 1, 2, 3);
    for (let at: usize = 0; at < level.width * 4; at += 16) {
      const xs = f32x4.pmin(
        f32x4.splat(<f32>(width - 1)),
        f32x4.pmax(zero, f32x4.add(f32x4.splat(x + xv * <f32>v), f32x4.mul(us, f32x4.splat(xu)))),
      );
      const ys = f32x4.pmin(
        f32x4.splat(<f32>(height - 1)),
        f32x4.pmax(zero, f32x4.add(f32x4.splat(y + yv * <f32>v), f32x4.mul(us, f32x4.splat(yu)))),
      );
      const offsets = i32x4.shl(
        i32x4.add(
          i32x4.mul(floatsToInts(f32x4.floor(ys)), i32x4.splat(width)),
          floatsToInts(f32x4.floor(xs)),
        ),
        2,
      );
      const across = f32x4.sub(xs, f32x4.floor(xs));
      const upper = blended(image, offsets, across);
      const gap = f32x4.sub(blended(image + width * 4, offsets, across), upper);
      v128.store(rowOf(patch, v) + at, f32x4.add(upper, f32x4.mul(gap, f32x4.sub(ys, f32x4.floor(ys)))));
      us = f32x4.add(us, f32x4.splat(4));
    }
  }
  memory.fill(level.knownTiles, 0, tileCount(level));
}
