// Each pixel's window as weighted sums, in doubles. Each pair of pixels is weighed once, for both sides.
//
// A row's sums are rows of a field's stride: the weights, then the weighted y, x and channels. The rows that a
// window spans are kept in a ring.
import { set } from "@vl/core/kernel/array";
import { addProduct } from "@vl/core/kernel/vector";
import { exponentiate } from "./exp";
import { cellOf, Field } from "./field";

export const WEIGHT: usize = 0;
export const SUM_Y: usize = 1;
export const SUM_X: usize = 2;
export const FIRST_CHANNEL: usize = 3;

/** Channels are summed three at a time, so their rows are padded to that. */
export function sumsBytes(field: Field): usize {
  return (FIRST_CHANNEL + ((field.channels + 2) / 3) * 3) * field.stride * 8;
}

export function sumsOf(field: Field, ring: usize, y: i32): usize {
  return ring + (y % (field.reachY + 1)) * sumsBytes(field);
}

function addDoubles(address: usize, doubles: v128): void {
  v128.store(address, f64x2.add(v128.load(address), doubles));
}

/** Adds to `squares` the squared gaps of one channel between a row and another, or starts them at `spatial`. */
function addSquares(
  squares: usize,
  bytes: usize,
  own: usize,
  other: usize,
  spatial: f64,
  isFirst: bool,
): void {
  const start = f64x2.splat(spatial);
  let at: usize = 0;
  do {
    const gap = f64x2.sub(v128.load(own + at), v128.load(other + at));
    const next = f64x2.sub(v128.load(own + at, 16), v128.load(other + at, 16));
    v128.store(squares + at, addProduct<f64>(isFirst ? start : v128.load(squares + at), gap, gap));
    v128.store(squares + at, addProduct<f64>(isFirst ? start : v128.load(squares + at, 16), next, next), 16);
    at += 32;
  } while (at < bytes);
}

/** Fills a row of `table` for each dx from `first` on: the weights between row `y` and the pixels at (dx, dy). */
function weighRows(field: Field, table: usize, y: i32, dy: i32, first: i32): void {
  const bytes = field.width * 8;
  for (let dx = first; dx <= field.reachX; dx++) {
    const weights = table + cellOf(field, 0, dx - first) * 8;
    for (let channel: usize = 0; channel < field.channels; channel++) {
      const own = field.values + (channel * field.planeCells + cellOf(field, 0, y)) * 8;
      addSquares(
        weights,
        bytes,
        own,
        own + (dy * field.stride + dx) * 8,
        <f64>dx * dx + <f64>dy * dy,
        channel === 0,
      );
    }
    exponentiate(weights, bytes, -0.5 / (field.kernelSize * field.kernelSize));
    // The lanes past the last pixel are margin, which must not weigh its like.
    for (let x = field.width; x < field.width + 3; x++) set<f64>(weights, x, 0);
  }
}

/**
 * Adds to a row's sums its pixels' neighbours in row `y`: `count` of them, from `dx` on in steps of `direction`.
 * Their weights start at `weights`, `weightStep` bytes apart.
 */
function gather(
  field: Field,
  sums: usize,
  y: i32,
  dx: i32,
  direction: i32,
  count: i32,
  weights: usize,
  weightStep: usize,
): void {
  const rowBytes = field.stride * 8;
  const planeBytes = field.planeCells * 8;
  const step = f64x2.splat(direction);
  for (let channel: usize = 0; channel < field.channels; channel += 3) {
    const second = channel + 1 < field.channels ? planeBytes : 0;
    const third = channel + 2 < field.channels ? 2 * planeBytes : 0;
    const values = field.values + channel * planeBytes + cellOf(field, dx, y) * 8;
    for (let x = 0; x < field.width; x += 2) {
      let total = f64x2.splat(0);
      let sumX = total;
      let a = total;
      let b = total;
      let c = total;
      let xs = f64x2.add(f64x2.splat(x + dx), f64x2(0, 1));
      let weightAt = weights + x * 8;
      let at = values + x * 8;
      let left = count;
      do {
        const weight = v128.load(weightAt);
        total = f64x2.add(total, weight);
        sumX = addProduct<f64>(sumX, weight, xs);
        a = addProduct<f64>(a, weight, v128.load(at));
        b = addProduct<f64>(b, weight, v128.load(at + second));
        c = addProduct<f64>(c, weight, v128.load(at + third));
        xs = f64x2.add(xs, step);
        weightAt += weightStep;
        at += direction * 8;
      } while (--left);
      const to = sums + x * 8;
      const channels = to + (FIRST_CHANNEL + channel) * rowBytes;
      addDoubles(channels, a);
      addDoubles(channels + rowBytes, b);
      addDoubles(channels + 2 * rowBytes, c);
      if (channel > 0) continue;
      addDoubles(to + WEIGHT * rowBytes, total);
      addDoubles(to + SUM_Y * rowBytes, f64x2.mul(total, f64x2.splat(y)));
      addDoubles(to + SUM_X * rowBytes, sumX);
    }
  }
}

/** Completes the sums of row `y`, given that the rows above are done. The margins of `table` must be 0. */
export function sumWindows(field: Field, ring: usize, table: usize, y: i32): void {
  const rowBytes = field.stride * 8;
  const weights = table + field.margin * 8;
  const own = sumsOf(field, ring, y);
  for (let dy = 0; dy <= field.reachY && y + dy < field.height; dy++) {
    const first = dy > 0 ? -field.reachX : 0;
    weighRows(field, table, y, dy, first);
    gather(field, own, y + dy, first, 1, field.reachX - first + 1, weights, rowBytes);
    // A pixel's weight with itself counts once.
    const skipped = i32(dy === 0);
    const dx = first + skipped;
    if (dx <= field.reachX)
      gather(
        field,
        sumsOf(field, ring, y + dy),
        y,
        -dx,
        -1,
        field.reachX - dx + 1,
        weights + skipped * rowBytes - dx * 8,
        rowBytes - 8,
      );
  }
}
