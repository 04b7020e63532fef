// Rows of floats or bytes, on their way into a kernel and out of it.
import { reject, VlError } from "../../errors";
import { checkMatrix } from "../../matrix";
import { type ArrayType, allocate } from "../../memory";
import { integerOption } from "../../options";
import type { Matrix, MatrixLike } from "../../types";
import type { Arena } from "../arena";
import { checkFiniteCells, paddedRowBytes, putPaddedRows } from "../float-rows";

export type Floats = Float32Array | Float64Array;
export type FloatType = ArrayType<Floats>;
export type Vectors = Matrix<Floats | Uint8Array>;
/** One vector per row. Results are doubles if these are, and else single floats. */
export type VectorsLike = MatrixLike<Floats | Uint8Array>;

interface Checking {
  areWithin(values: number, bytes: number, limit: number, isDouble: boolean): unknown;
}

/** Sums of squares stay finite within this. */
function limitOf({ BYTES_PER_ELEMENT }: { BYTES_PER_ELEMENT: number }): number {
  return BYTES_PER_ELEMENT === 8 ? 1e100 : 1e12;
}

export function checkVectors(name: string, vectors: VectorsLike): Vectors {
  return checkMatrix<Vectors["data"]>(name, vectors, [Float64Array, Float32Array, Uint8Array]);
}

export function checkWithinRange(name: string, vectors: Vectors): void {
  checkFiniteCells(name, vectors, limitOf(vectors.data));
}

/** Centres that a training is to start from, in the type that it works in. */
export function checkStart(
  name: string,
  { data, rows, cols }: Vectors,
  k: number,
  vectors: Vectors,
): Matrix<Floats> {
  if (rows !== k || cols !== vectors.cols)
    throw new VlError(
      "INVALID_OPTION",
      `${name} must be k × data.cols = ${k} × ${vectors.cols}; got ${rows} × ${cols}.`,
    );
  const centres = { data: floatsOf(floatTypeFor(vectors), data), rows, cols };
  checkWithinRange(name, centres);
  return centres;
}

export function checkColumns({ rows, cols }: Vectors, wanted: number): void {
  if (rows > 0 && cols !== wanted)
    reject("INVALID_INPUT", "data.cols", `${wanted}, the model's dimension`, cols);
}

/** An option that counts centres, modes or axes, of which there cannot be more than rows. */
export function checkCount(name: string, count: number, { rows }: Vectors): number {
  if (integerOption(name, count, 1) <= rows) return count;
  throw new VlError("INVALID_OPTION", `${name} is ${count}, which is more than the ${rows} vectors in data.`);
}

export function floatTypeFor(...all: Vectors[]): FloatType {
  return all.some(({ data }) => data.BYTES_PER_ELEMENT === 8) ? Float64Array : Float32Array;
}

/** For a saved model. */
export function floatTypeOfSize(bytes: number): FloatType | undefined {
  return bytes === 4 ? Float32Array : bytes === 8 ? Float64Array : undefined;
}

/** Copies `count` rows from `first` on into the kernel, padded to 32 bytes, and refuses any value that is NaN or too large. */
export function putVectors(
  arena: Arena<Checking>,
  name: string,
  vectors: Vectors,
  Type: FloatType,
  first = 0,
  count: number = vectors.rows,
): number {
  const { data, cols } = vectors;
  const address = putPaddedRows(
    arena,
    { data: data.subarray(first * cols, (first + count) * cols), rows: count, cols },
    Type,
  );
  const bytes = count * paddedRowBytes(cols, Type);
  if (data.BYTES_PER_ELEMENT === 1) return address;
  if (!arena.exports.areWithin(address, bytes, limitOf(vectors.data), Type.BYTES_PER_ELEMENT === 8))
    checkWithinRange(name, vectors);
  return address;
}

export function takeVectors(
  arena: Arena<unknown>,
  address: number,
  rows: number,
  cols: number,
  Type: FloatType,
): Matrix<Floats> {
  const data = allocate(Type, rows * cols);
  const stride = paddedRowBytes(cols, Type);
  for (let row = 0; row < rows; row++) data.set(arena.view(Type, address + row * stride, cols), row * cols);
  return { data, rows, cols };
}

export function floatsOf(Type: FloatType, values: ArrayLike<number>): Floats {
  const floats = new Type(values.length);
  if (values.length > 0) floats.set(values);
  return floats;
}
