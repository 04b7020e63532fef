// The directions in which a sample of rows varies most, by power iteration on i16 vectors.
// They need not be accurate: `stretchOf` says how far they are from orthonormal, and bounds allow for that.
import { release, reserveArray } from "../arena";
import { get, set } from "../array";
import { addDot, sumLanes } from "../byte-rows";
import { addProduct, addTo, ROUNDER, sumFloatLanes } from "../vector";

const AXIS_LENGTH: f32 = 16384;
const ROUNDS = 3;

/** The f32 products of `count` rows of `width` i16, a multiple of 8, with a vector. @apart */
function multiply(rows: usize, count: usize, width: usize, vector: usize, products: usize): void {
  let at = rows;
  for (let row: usize = 0; row < count; row++) {
    let sum = i32x4.splat(0);
    let factor = vector;
    do {
      sum = addDot(sum, v128.load(at), v128.load(factor));
      at += 16;
      factor += 16;
    } while (factor < vector + width * 2);
    set<f32>(products, row, <f32>(<i32>sumLanes(sum)));
  }
}

/** Scales floats to an i16 vector of `AXIS_LENGTH`, or to zeros if they are no longer than `least`. */
function normalise(floats: usize, width: usize, vector: usize, least: f32): void {
  let squares = f32x4.splat(0);
  for (let at = floats; at < floats + width * 4; at += 16)
    squares = addProduct<f32>(squares, v128.load(at), v128.load(at));
  const length = sqrt(sumFloatLanes(squares));
  const factor = f32x4.splat(length > least ? AXIS_LENGTH / length : 0);
  const magic = f32x4.splat(ROUNDER);
  for (let at: usize = 0; at < width; at += 4) {
    const wholes = i32x4.sub(addProduct<f32>(magic, v128.load(floats + at * 4), factor), magic);
    v128.store64_lane(vector + at * 2, i16x8.narrow_i32x4_s(wholes, wholes), 0);
  }
}

/** Takes from axis `index` its parts along the earlier ones. If no more than `least` is left, it becomes zeros. */
function orthogonalise(axes: usize, index: usize, width: usize, floats: usize, least: f32): void {
  const axis = axes + index * width * 2;
  const parts = floats + width * 4;
  multiply(axes, index, width, axis, parts);
  set<f32>(parts, index, -AXIS_LENGTH * AXIS_LENGTH);
  memory.fill(floats, 0, width * 4);
  for (let other: usize = 0; other <= index; other++) {
    const factor = f32x4.splat(get<f32>(parts, other) / (-AXIS_LENGTH * AXIS_LENGTH));
    for (let at: usize = 0; at < width; at += 4) {
      const values = f32x4.convert_i32x4_s(v128.load16x4_s(axes + (other * width + at) * 2));
      addTo(floats + at * 4, f32x4.mul(values, factor));
    }
  }
  normalise(floats, width, axis, least);
}

/** Fills `count` axes from a sample of `rows` centred rows. `rows` and `width` are multiples of 8. */
export function findAxes(sample: usize, rows: usize, width: usize, axes: usize, count: usize): void {
  const transposed = reserveArray<i16>(rows * width);
  const weights = reserveArray<i16>(rows);
  const floats = reserveArray<f32>(rows + width + count);
  for (let row: usize = 0; row < rows; row++) {
    for (let column: usize = 0; column < width; column++)
      set<i16>(transposed, column * rows + row, get<i16>(sample, row * width + column));
  }
  for (let index: usize = 0; index < count; index++) {
    const axis = axes + index * width * 2;
    memory.copy(axis, sample + ((index * rows) / count) * width * 2, width * 2);
    for (let round = 0; round < ROUNDS; round++) {
      orthogonalise(axes, index, width, floats, 0);
      multiply(sample, rows, width, axis, floats);
      normalise(floats, rows, weights, 0);
      multiply(transposed, width, rows, weights, floats);
      normalise(floats, width, axis, 0);
    }
    // An axis that loses much even the second time is rounding noise: the sample has no further direction.
    orthogonalise(axes, index, width, floats, 0);
    orthogonalise(axes, index, width, floats, AXIS_LENGTH / 2);
  }
  release(transposed);
}

/** At least the factor by which projecting on the axes can lengthen a vector, by Gershgorin's theorem. */
export function stretchOf(axes: usize, count: usize, width: usize): f32 {
  const products = reserveArray<f32>(count);
  let most: f32 = 1;
  for (let index: usize = 0; index < count; index++) {
    multiply(axes, count, width, axes + index * width * 2, products);
    let sum: f32 = 0;
    for (let other: usize = 0; other < count; other++) sum += abs(get<f32>(products, other));
    most = max(most, sum);
  }
  release(products);
  return sqrt(most) * 1.00001;
}
