// The second moments of a patch's gradients: four times the weighted sums of gx², gx × gy and gy², written as f64.
// A patch's rows are padded to whole vectors, and it has a float to spare on both sides.
import { get, roundUp, set } from "@vl/core/kernel/array";
import { differenceRow } from "@vl/core/kernel/gradient";
import { addProduct, loadDoubles, sumFloatLanes } from "@vl/core/kernel/vector";

/** `weights` is a table of f32 like the patch, whose padding is 0. */
export function secondMoments(patch: usize, side: usize, weights: usize, target: usize): void {
  const stride = roundUp(side, 4) * 4;
  // Samples beyond both ends of a row make the central differences there twice the one-sided ones.
  for (let row = patch; row < patch + side * stride; row += stride) {
    store<f32>(row - 4, 2 * get<f32>(row, 0) - get<f32>(row, 1));
    set<f32>(row, side, 2 * get<f32>(row, side - 1) - get<f32>(row, side - 2));
  }
  let xx = f32x4.splat(0);
  let xy = xx;
  let yy = xx;
  for (let y: usize = 0; y < side; y++) {
    const row = patch + y * stride;
    const left = row - 4;
    const above = y > 0 ? row - stride : row;
    const below = y + 1 < side ? row + stride : row;
    const rowWeights = weights + y * stride;
    const down = f32x4.splat(y > 0 && y + 1 < side ? 1 : 2);
    let at: usize = 0;
    do {
      const gx = f32x4.sub(v128.load(left + at, 8), v128.load(left + at));
      const gy = f32x4.mul(f32x4.sub(v128.load(below + at), v128.load(above + at)), down);
      const weight = v128.load(rowWeights + at);
      const weighted = f32x4.mul(gx, weight);
      xx = addProduct<f32>(xx, weighted, gx);
      xy = addProduct<f32>(xy, weighted, gy);
      yy = addProduct<f32>(yy, f32x4.mul(gy, weight), gy);
      at += 16;
    } while (at < stride);
  }
  set<f64>(target, 0, sumFloatLanes(xx));
  set<f64>(target, 1, sumFloatLanes(xy));
  set<f64>(target, 2, sumFloatLanes(yy));
}

const ROW_BYTES: usize = 44 * 4;
const XS: usize = memory.data(ROW_BYTES, 16);
const YS: usize = memory.data(ROW_BYTES, 16);

function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The same with VLFeat's rounding, up to a factor. */
export function exactSecondMoments(patch: usize, side: usize, weights: usize, target: usize): void {
  const stride = roundUp(side, 4) * 4;
  let xx = f64x2.splat(0);
  let xy = xx;
  let yy = xx;
  for (let y: usize = 0; y < side; y++) {
    differenceRow<f32>(patch, stride, side, side, 1, y, XS, YS);
    for (let at: usize = 0; at < side * 4; at += 8) {
      const gx = loadDoubles<f32>(XS + at);
      const gy = loadDoubles<f32>(YS + at);
      const weight = loadDoubles<f32>(weights + y * stride + at);
      xx = addProduct<f64>(xx, weight, f64x2.mul(gx, gx));
      xy = addProduct<f64>(xy, weight, f64x2.mul(gx, gy));
      yy = addProduct<f64>(yy, weight, f64x2.mul(gy, gy));
    }
  }
  set<f64>(target, 0, sumOfLanes(xx));
  set<f64>(target, 1, sumOfLanes(xy));
  set<f64>(target, 2, sumOfLanes(yy));
}
