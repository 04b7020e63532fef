// The medoid variant, in doubles, two pixels at a time: each links to the one nearest its window's weighted mean.
import { reserveArray } from "@vl/core/kernel/arena";
import { set } from "@vl/core/kernel/array";
import { addProduct } from "@vl/core/kernel/vector";
import { exponential } from "./exp";
import { cellOf, Field, squaredDistances } from "./field";

/** The rows of the window, and room for a vector per row in `weights`. */
@unmanaged
class Column {
  top: i32;
  bottom: i32;
  weights: usize;
  /** The window's weighted y, x and channels. */
  sums: usize;
}

function columnsAt(x: i32): v128 {
  return f64x2.add(f64x2.splat(x), f64x2(0, 1));
}

/** Weighs one column of the window, `dx` to the side, into the sums. Returns `before` plus its weights. */
function sumColumn(field: Field, column: Column, x: i32, y: i32, dx: i32, before: v128): v128 {
  const cell = cellOf(field, x, y);
  const weights = column.weights;
  const end = weights + (column.bottom - column.top + 1) * 16;
  for (let dy = column.top - y, at = weights; at < end; dy++, at += 16) {
    v128.store(at, squaredDistances(field, cell, dy * field.stride + dx, <f64>dx * dx + <f64>dy * dy));
  }
  const falloff = f64x2.splat(-0.5 / (field.kernelSize * field.kernelSize));
  const xs = columnsAt(x + dx);
  let ys = f64x2.splat(column.top);
  let density = before;
  let sumY = v128.load(column.sums);
  let sumX = v128.load(column.sums, 16);
  let at = weights;
  do {
    const weight = exponential(f64x2.mul(v128.load(at), falloff));
    v128.store(at, weight);
    density = f64x2.add(density, weight);
    sumY = addProduct<f64>(sumY, weight, ys);
    sumX = addProduct<f64>(sumX, weight, xs);
    ys = f64x2.add(ys, f64x2.splat(1));
    at += 16;
  } while (at < end);
  v128.store(column.sums, sumY);
  v128.store(column.sums, sumX, 16);
  const rowBytes = field.stride * 8;
  for (let channel: usize = 0; channel < field.channels; channel++) {
    let values = field.values + (channel * field.planeCells + cellOf(field, x + dx, column.top)) * 8;
    let sum = v128.load(column.sums + channel * 16, 32);
    for (at = weights; at < end; at += 16, values += rowBytes)
      sum = addProduct<f64>(sum, v128.load(at), v128.load(values));
    v128.store(column.sums + channel * 16, sum, 32);
  }
  return density;
}

/** Writes to `weights`, for each row, 2 f·m − ρ |f|² for the features f of the two pixels from `x` on. */
function scoreColumn(field: Field, column: Column, x: i32, density: v128): void {
  const planeBytes = field.planeCells * 8;
  const rowBytes = field.stride * 8;
  const sums = column.sums;
  const sumsEnd = sums + (field.channels + 2) * 16;
  const end = column.weights + (column.bottom - column.top + 1) * 16;
  const xs = columnsAt(x);
  let ys = f64x2.splat(column.top);
  let row = field.values + cellOf(field, x, column.top) * 8;
  let at = column.weights;
  do {
    let dot = addProduct<f64>(f64x2.mul(ys, v128.load(sums)), xs, v128.load(sums, 16));
    let square = addProduct<f64>(f64x2.mul(ys, ys), xs, xs);
    let sum = sums + 32;
    let values = row;
    do {
      dot = addProduct<f64>(dot, v128.load(values), v128.load(sum));
      square = addProduct<f64>(square, v128.load(values), v128.load(values));
      values += planeBytes;
      sum += 16;
    } while (sum < sumsEnd);
    v128.store(at, f64x2.sub(f64x2.add(dot, dot), f64x2.mul(density, square)));
    ys = f64x2.add(ys, f64x2.splat(1));
    row += rowBytes;
    at += 16;
  } while (at < end);
}

function linkPair(field: Field, column: Column, x: i32, y: i32, parents: usize, scores: usize): void {
  memory.fill(column.sums, 0, (field.channels + 2) * 16);
  let density = f64x2.splat(0);
  for (let dx = -field.reachX; dx <= field.reachX; dx++)
    density = sumColumn(field, column, x, y, dx, density);
  const pixel = y * field.width + x;
  const down = i32x4.splat(field.width);
  let best = f64x2.splat(0);
  let chosen = i32x4.splat(pixel);
  for (let dx = -field.reachX; dx <= field.reachX; dx++) {
    scoreColumn(field, column, x + dx, density);
    let candidate = i32x4.splat(column.top * field.width + x + dx);
    for (let at = column.weights, end = at + (column.bottom - column.top + 1) * 16; at < end; at += 16) {
      chosen = v128.bitselect(candidate, chosen, f64x2.gt(v128.load(at), best));
      best = f64x2.pmax(best, v128.load(at));
      candidate = i32x4.add(candidate, down);
    }
  }
  // An odd row's last vector spills into the next row, which comes later, or into the spare cell at the end.
  v128.store(field.density + cellOf(field, x, y) * 8, density);
  v128.store(scores + pixel * 8, best);
  set<i32>(parents, pixel, i32x4.extract_lane(chosen, 0));
  set<i32>(parents, pixel + 1, i32x4.extract_lane(chosen, 2) + 1);
}

export function linkMedoids(field: Field, parents: usize, scores: usize): void {
  const column = changetype<Column>(reserveArray<u8>(offsetof<Column>()));
  column.weights = reserveArray<v128>(2 * field.reachY + 1);
  column.sums = reserveArray<v128>(field.channels + 2);
  for (let y = 0; y < field.height; y++) {
    column.top = max(0, y - field.reachY);
    column.bottom = min(field.height - 1, y + field.reachY);
    for (let x = 0; x < field.width; x += 2) linkPair(field, column, x, y, parents, scores);
  }
}
