import type { Matrix, MatrixLike } from "@vl/core";
import {
  type ArrayType,
  checkByteRows,
  checkFiniteCells,
  checkMatrix,
  paddedRowBytes,
  typeOf,
} from "@vl/core/authoring";
import type { Coordinates } from "./types";

export const MAX_TREES = 256;

/** The largest coordinate whose squared distances stay finite, by the bytes of its type. */
export function coordinateLimit(valueBytes: number): number {
  return valueBytes === 8 ? 1e140 : 1e14;
}

/** Checks points for a forest of `Type`, or of their own type. Plain rows count as doubles. */
export function checkPoints(
  name: string,
  points: MatrixLike<Coordinates>,
  Type?: ArrayType<Coordinates>,
): Matrix<Coordinates> {
  if (Type?.BYTES_PER_ELEMENT === 1) return checkByteRows(name, points as MatrixLike<Uint8Array>);
  const matrix = checkMatrix<Coordinates>(name, points, [Float64Array, Float32Array, Uint8Array]);
  if (!Type && matrix.data.BYTES_PER_ELEMENT === 1) return checkByteRows(name, matrix as Matrix<Uint8Array>);
  checkFiniteCells(name, matrix, coordinateLimit((Type ?? matrix.data).BYTES_PER_ELEMENT));
  return matrix;
}

/** The kernel memory that searching takes, which is more than building does. */
export function searchBytes({ data, rows, cols }: Matrix<Coordinates>, trees: number): number {
  const rowBytes = paddedRowBytes(cols, typeOf(data));
  const nodeBytes = { 1: 28, 4: 36 }[data.BYTES_PER_ELEMENT] ?? 48;
  const sketchBytes = rowBytes < 64 ? 0 : 80;
  const coarseBytes = data.BYTES_PER_ELEMENT > 1 && cols > 40 ? cols + 16 : 0;
  return rows * (rowBytes + sketchBytes + coarseBytes + trees * nodeBytes + 57) + 16 * cols;
}
