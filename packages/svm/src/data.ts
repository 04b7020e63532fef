// Checks rows, and streams them into a kernel.
import { type Matrix, VlError } from "@vl/core";
import { type Arena, type ArrayType, checkFiniteCells, checkMatrix } from "@vl/core/authoring";
import type { Cells, SvmData } from "./types";

// A band of rows this large stays in the processor's cache.
const BAND_BYTES = 131072;
const LARGEST_VALUE = 1e10;

export function checkData(data: SvmData): Matrix<Cells> {
  return checkMatrix<Cells>("data", data, [Float32Array, Float64Array, Uint8Array]);
}

/** Names the cell that a kernel could not take. */
export function rejectData(matrix: Matrix<Cells>): never {
  checkFiniteCells("data", matrix, LARGEST_VALUE);
  throw new VlError("INVALID_INPUT", "data is too large for float32 arithmetic. Scale it down.");
}

export function paddedCols(cols: number): number {
  return Math.ceil(cols / 16) * 16;
}

/** Copies rows from `first` on into `target`, whose rows are padded. The padding is left as it is. */
export function copyRows({ data, cols }: Matrix<Cells>, first: number, count: number, target: Cells): void {
  const stride = paddedCols(cols);
  if (stride === cols) {
    target.set(data.subarray(first * cols, (first + count) * cols));
    return;
  }
  for (let row = 0, at = first * cols; row < count; row++, at += cols) {
    if (cols > 48) target.set(data.subarray(at, at + cols), row * stride);
    else for (let col = 0; col < cols; col++) target[row * stride + col] = data[at + col];
  }
}

/** Calls `use` with each band of rows, as `Type` and padded with zeros. */
export function eachBand(
  arena: Arena<unknown>,
  matrix: Matrix<Cells>,
  Type: ArrayType<Cells>,
  use: (band: number, count: number, first: number) => void,
): void {
  const stride = paddedCols(matrix.cols);
  const most = Math.min(matrix.rows, Math.ceil(BAND_BYTES / (stride * Type.BYTES_PER_ELEMENT)));
  const band = arena.reserve(most * stride * Type.BYTES_PER_ELEMENT);
  arena.view(Type, band, most * stride).fill(0);
  for (let first = 0; first < matrix.rows; first += most) {
    const count = Math.min(most, matrix.rows - first);
    copyRows(matrix, first, count, arena.view(Type, band, count * stride));
    use(band, count, first);
  }
}
