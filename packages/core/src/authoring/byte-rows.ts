// The JavaScript side of kernel/byte-rows.ts.
import { VlError } from "../errors";
import type { Exports } from "../generated/kmeans";
import { checkMatrix } from "../matrix";
import type { Matrix, MatrixLike } from "../types";
import type { Arena } from "./arena";

export type ByteRowsKernel = Pick<Exports, "spreadRows">;

// A squared distance must fit 31 bits.
export const MAX_BYTE_COLS = 32768;
const BLOCK_BYTES = 262144;

export function strideOf(cols: number): number {
  return Math.ceil(cols / 8) * 8;
}

export function checkByteRows(name: string, rows: MatrixLike<Uint8Array>): Matrix<Uint8Array> {
  const matrix = checkMatrix<Uint8Array>(name, rows, [Uint8Array]);
  if (matrix.cols <= MAX_BYTE_COLS) return matrix;
  throw new VlError(
    "LIMIT_EXCEEDED",
    `${name} has ${matrix.cols} columns, and the limit is ${MAX_BYTE_COLS}.`,
  );
}

/** Copies rows of `cols` bytes into the kernel, padded to their stride. */
export function putByteRows(arena: Arena<ByteRowsKernel>, data: Uint8Array, cols: number): number {
  const count = data.length / cols;
  const address = arena.reserve(count * strideOf(cols));
  arena.view(Uint8Array, address, data.length).set(data);
  arena.exports.spreadRows(address, count, cols, strideOf(cols));
  return address;
}

/** Streams a matrix through the kernel in blocks. What `work` reserves is given back after each. */
export function eachByteBlock(
  arena: Arena<ByteRowsKernel>,
  { data, rows, cols }: Matrix<Uint8Array>,
  work: (address: number, first: number, count: number) => void,
  blockBytes: number = BLOCK_BYTES,
): void {
  const blockRows = 2 * Math.ceil(blockBytes / 2 / Math.max(64, cols));
  for (let first = 0; first < rows; first += blockRows) {
    const count = Math.min(blockRows, rows - first);
    const address = putByteRows(arena, data.subarray(first * cols, (first + count) * cols), cols);
    work(address, first, count);
    arena.release(address);
  }
}

/** The chosen rows of a matrix, in a new one. */
export function gatherRows(
  { data, cols }: Matrix<Uint8Array>,
  rows: ArrayLike<number>,
): Matrix<Uint8Array<ArrayBuffer>> {
  const gathered = new Uint8Array(rows.length * cols);
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    // Consecutive rows go in one copy.
    while (end < rows.length && rows[end] === rows[end - 1] + 1) end++;
    gathered.set(data.subarray(rows[first] * cols, (rows[end - 1] + 1) * cols), first * cols);
  }
  return { data: gathered, rows: rows.length, cols };
}
