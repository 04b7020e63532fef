// The JavaScript side of kernel/float-rows.ts.
import { rejectCell } from "../matrix";
import type { ArrayType, NumberArray } from "../memory";
import type { Matrix } from "../types";
import type { Arena } from "./arena";

/** Refuses a cell that is NaN or beyond ±`limit`. */
export function checkFiniteCells(name: string, { data, cols }: Matrix<NumberArray>, limit: number): void {
  for (let index = 0; index < data.length; index++) {
    if (!(Math.abs(data[index]) <= limit))
      rejectCell(name, index, cols, `finite and within ±${limit.toExponential()}`, data[index]);
  }
}

export function paddedRowBytes(cols: number, Type: ArrayType<NumberArray>): number {
  return Math.ceil((cols * Type.BYTES_PER_ELEMENT) / 32) * 32;
}

/** Copies a matrix into the kernel as `Type`, each row padded with zeros to a multiple of 32 bytes. */
export function putPaddedRows(
  arena: Arena<unknown>,
  { data, rows, cols }: Matrix<NumberArray>,
  Type: ArrayType<NumberArray>,
): number {
  const stride = paddedRowBytes(cols, Type) / Type.BYTES_PER_ELEMENT;
  const address = arena.reserve(rows * stride * Type.BYTES_PER_ELEMENT);
  const padded = arena.view(Type, address, rows * stride);
  if (stride === cols) {
    padded.set(data);
  } else {
    padded.fill(0);
    for (let row = 0; row < rows; row++)
      for (let col = 0; col < cols; col++) padded[row * stride + col] = data[row * cols + col];
  }
  return address;
}
