// The training rows. Each is stored dense or sparse, whichever is quicker to use; `products` has the layouts.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { roundUp } from "@vl/core/kernel/array";
import { loadFloats } from "@vl/core/kernel/samples";
import { addProduct, sumFloatLanes } from "@vl/core/kernel/vector";
import { denseAdd, denseDot, GROUP_BYTES, sparseAdd, sparseDot } from "./products";

/** A row is stored sparse if at most one value in so many is not zero. */
const SPARSE_RATIO: usize = 5;
/** Keeps every product of a row and the weights within float32. */
const LARGEST_SQUARE: f32 = 1e30;

@unmanaged
export class Row {
  values: usize;
  /** 0 for a dense row. */
  groups: usize;
  squaredLength: f32;
}

@unmanaged
export class Rows {
  table: usize;
  count: usize;
  paddedCols: usize;
  areBytes: bool;
}

export function newRows(capacity: usize, cols: usize, areBytes: bool): Rows {
  const rows = changetype<Rows>(reserveZeros<u8>(offsetof<Rows>()));
  rows.table = reserve(<f64>capacity * <f64>offsetof<Row>());
  rows.paddedCols = roundUp(cols, 16);
  rows.areBytes = areBytes;
  return rows;
}

export function rowAt(rows: Rows, index: usize): Row {
  return changetype<Row>(rows.table + index * offsetof<Row>());
}

/** Sets the row's length, and returns how many of its values are not zero. */
function measure<T>(values: usize, cols: usize, row: Row): usize {
  let squares = f32x4.splat(0);
  let counts = i32x4.splat(0);
  for (let col: usize = 0; col < cols; col += 4) {
    const four = loadFloats<T>(values + col * sizeof<T>());
    squares = addProduct<f32>(squares, four, four);
    counts = i32x4.sub(counts, f32x4.ne(four, f32x4.splat(0)));
  }
  row.squaredLength = sumFloatLanes(squares);
  return <usize>sumFloatLanes(f32x4.convert_i32x4_s(counts));
}

function filledAmongFour<T>(at: usize): i32 {
  return i32x4.bitmask(f32x4.ne(loadFloats<T>(at), f32x4.splat(0)));
}

function packSparse<T>(values: usize, cols: usize, groups: usize): usize {
  const packed = reserveZeros<u8>(groups * GROUP_BYTES);
  let count: usize = 0;
  for (let first: usize = 0; first < cols; first += 16) {
    const at = values + first * sizeof<T>();
    let filled = filledAmongFour<T>(at) | (filledAmongFour<T>(at + 4 * sizeof<T>()) << 4);
    filled |=
      (filledAmongFour<T>(at + 8 * sizeof<T>()) << 8) | (filledAmongFour<T>(at + 12 * sizeof<T>()) << 12);
    for (; filled; filled &= filled - 1, count++) {
      const col = first + ctz(filled);
      const slot = packed + (count >> 2) * GROUP_BYTES + (count & 3) * 4;
      store<f32>(slot, <f32>load<T>(values + col * sizeof<T>()));
      store<u32>(slot, col * 4, 16);
    }
  }
  return packed;
}

function addRow<T>(rows: Rows, values: usize): bool {
  const cols = rows.paddedCols;
  const row = rowAt(rows, rows.count++);
  const filled = measure<T>(values, cols, row);
  row.groups = filled * SPARSE_RATIO <= cols ? max<usize>(1, (filled + 3) / 4) : 0;
  if (row.groups) {
    row.values = packSparse<T>(values, cols, row.groups);
  } else {
    row.values = reserveArray<T>(cols);
    memory.copy(row.values, values, cols * sizeof<T>());
  }
  return row.squaredLength <= LARGEST_SQUARE;
}

/** Adds `count` rows, each padded with zeros to 16 values. Returns false at one that is too long, or has a NaN. */
export function addRows(rows: Rows, band: usize, count: usize): bool {
  for (let index: usize = 0; index < count; index++) {
    const first = index * rows.paddedCols;
    if (!(rows.areBytes ? addRow<u8>(rows, band + first) : addRow<f32>(rows, band + first * 4))) return false;
  }
  return true;
}

export function dot(rows: Rows, row: Row, weights: usize): f32 {
  if (row.groups) return sparseDot(row.values, row.groups, weights);
  return rows.areBytes
    ? denseDot<u8>(row.values, rows.paddedCols, weights)
    : denseDot<f32>(row.values, rows.paddedCols, weights);
}

export function addMultiple(rows: Rows, row: Row, factor: f32, weights: usize): void {
  if (row.groups) sparseAdd(row.values, row.groups, factor, weights);
  else if (rows.areBytes) denseAdd<u8>(row.values, rows.paddedCols, factor, weights);
  else denseAdd<f32>(row.values, rows.paddedCols, factor, weights);
}
