// The products are core's. This adds the centring before them, and the rotations of the eigenvectors.
import { addProduct } from "@vl/core/kernel/vector";

export { areWithin } from "@vl/core/kernel/dense";
export { addProducts } from "@vl/core/kernel/parts/products";

function centreAs<T>(rows: usize, count: usize, stride: usize, mean: usize): void {
  for (let row = rows; row < rows + count * stride; row += stride)
    for (let at: usize = 0; at < stride; at += 16)
      v128.store(row + at, v128.sub<T>(v128.load(row + at), v128.load(mean + at)));
}

/** Subtracts `mean` from each row. */
export function centreRows(rows: usize, count: usize, stride: usize, mean: usize, isDouble: bool): void {
  if (isDouble) centreAs<f64>(rows, count, stride, mean);
  else centreAs<f32>(rows, count, stride, mean);
}

/** Replaces two rows of f64 by cos a − sin b, and sin a + cos b. */
export function rotateRows(a: usize, b: usize, bytes: usize, cos: f64, sin: f64): void {
  const cosines = f64x2.splat(cos);
  const sines = f64x2.splat(sin);
  for (let at: usize = 0; at < bytes; at += 16) {
    const ofA = v128.load(a + at);
    const ofB = v128.load(b + at);
    v128.store(a + at, f64x2.sub(f64x2.mul(cosines, ofA), f64x2.mul(sines, ofB)));
    v128.store(b + at, addProduct<f64>(f64x2.mul(sines, ofA), cosines, ofB));
  }
}
