// The 27 differences of Gaussians around one sample.
import { get, set } from "@vl/core/kernel/array";
import { addProduct } from "@vl/core/kernel/vector";
import { rowOf } from "./level";

/** A search of one level. */
@unmanaged
export class Search {
  width: usize;
  height: usize;
  /** The planes of the four Gaussians whose three differences surround the level. */
  gaussians: usize;
  /** An octave's last Gaussian has no plane. It is made from the third, by these taps, only around candidates. */
  taps: usize;
  radius: usize;
  scratch: usize;
  level: f64;
  peakThreshold: f64;
  /** The most that trace² / determinant may be. */
  edgeLimit: f64;
}

/** f32 [layer][row][4]. */
export const AROUND: usize = memory.data(9 * 16, 16);
export const DOWN: usize = 16;

export function gaussianRow(search: Search, index: usize, y: usize): usize {
  return rowOf(get<usize>(search.gaussians, index), y);
}

/** The last Gaussian from column x − 1 on, to the bit as a blur of the whole plane gives it. */
function blurAt(search: Search, x: i32, y: i32): v128 {
  const radius = <i32>search.radius;
  const taps = search.taps;
  const columns = search.scratch;
  const plane = get<usize>(search.gaussians, 2);
  const first = x - 1 - radius;
  const left = max(0, first);
  const right = min(<i32>search.width - 1, x + 1 + radius);
  for (let column = left; column <= right; column += 16) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let tap = 0; tap <= 2 * radius; tap++) {
      const at = rowOf(plane, max(0, min(y + tap - radius, <i32>search.height - 1))) + column * 4;
      const weight = v128.load32_splat(taps + tap * 4);
      s0 = addProduct<f32>(s0, weight, v128.load(at));
      s1 = addProduct<f32>(s1, weight, v128.load(at, 16));
      s2 = addProduct<f32>(s2, weight, v128.load(at, 32));
      s3 = addProduct<f32>(s3, weight, v128.load(at, 48));
    }
    const to = columns + (column - first) * 4;
    v128.store(to, s0);
    v128.store(to, s1, 16);
    v128.store(to, s2, 32);
    v128.store(to, s3, 48);
  }
  for (let column = first; column < left; column++)
    set<f32>(columns, column - first, get<f32>(columns, left - first));
  for (let column = x + 1 + radius; column > right; column--)
    set<f32>(columns, column - first, get<f32>(columns, right - first));
  let sum = f32x4.splat(0);
  for (let at = 0; at <= 8 * radius; at += 4)
    sum = addProduct<f32>(sum, v128.load32_splat(taps + at), v128.load(columns + at));
  return sum;
}

/** Fills and returns a row of `AROUND`. Layer 1 and row 1 hold the sample itself. */
export function gatherRow(search: Search, layer: usize, row: usize, x: usize, y: usize): v128 {
  const from = y + row - 1;
  const coarser =
    layer === 2 && search.taps
      ? blurAt(search, <i32>x, <i32>from)
      : v128.load(gaussianRow(search, layer + 1, from) + (x - 1) * 4);
  const differences = f32x4.sub(coarser, v128.load(gaussianRow(search, layer, from) + (x - 1) * 4));
  v128.store(AROUND + (layer * 3 + row) * DOWN, differences);
  return differences;
}

export function gatherLayer(search: Search, layer: usize, x: usize, y: usize): void {
  for (let row: usize = 0; row < 3; row++) gatherRow(search, layer, row, x, y);
}
