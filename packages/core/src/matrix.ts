import { kindOf, reject } from "./errors";
import { type ArrayType, checkMemory, concatenate, type NumberArray, typeOf } from "./memory";
import type { Matrix, MatrixLike } from "./types";
import { checkArray, checkLength, checkObject, checkSize } from "./validate";

export function rejectCell(name: string, index: number, cols: number, wanted: string, got: unknown): never {
  return reject(
    "INVALID_INPUT",
    `${name}, row ${Math.floor(index / cols)}, column ${index % cols},`,
    wanted,
    got,
  );
}

function packRows<T extends NumberArray>(
  name: string,
  rows: readonly ArrayLike<number>[],
  Type: ArrayType<T>,
): Matrix<T> {
  const cols = rows[0]?.length ?? 0;
  for (const [index, row] of rows.entries()) {
    if (typeof row !== "object" || !Number.isInteger(row?.length)) {
      reject("INVALID_INPUT", `${name}[${index}]`, "a row of numbers", row);
    }
    if (row.length !== cols)
      reject("INVALID_INPUT", `${name}[${index}].length`, `${cols}, as in row 0`, row.length);
  }
  if (rows.length > 0) checkSize(`${name}[0].length`, cols);
  checkMemory(`Packing ${name}`, rows.length * cols * Type.BYTES_PER_ELEMENT);
  const data = new Type(rows.length * cols);
  const isFloat = Type.name.startsWith("Float");
  const wanted = isFloat ? "a number" : `a whole number from 0 to ${256 ** Type.BYTES_PER_ELEMENT - 1}`;
  let index = 0;
  for (const row of rows) {
    for (let col = 0; col < cols; col++, index++) {
      const value = row[col];
      if (typeof value !== "number") rejectCell(name, index, cols, wanted, value);
      data[index] = value;
      if (!isFloat && data[index] !== value) rejectCell(name, index, cols, wanted, value);
    }
  }
  return { data, rows: rows.length, cols };
}

function stack<T extends NumberArray>(
  name: string,
  matrices: readonly Matrix<T>[],
  types: readonly ArrayType<T>[],
): Matrix<T> {
  const first = checkMatrix(`${name}[0]`, matrices[0], types);
  const Type = typeOf(first.data);
  const parts = Array.from(matrices, (part, index) => checkMatrix(`${name}[${index}]`, part, [Type]));
  const { cols } = parts.find((part) => part.rows > 0) ?? first;
  const odd = parts.findIndex((part) => part.rows > 0 && part.cols !== cols);
  if (odd >= 0)
    reject("INVALID_INPUT", `${name}[${odd}].cols`, `${cols}, as in the ones before it`, parts[odd].cols);
  const rows = parts.reduce((sum, part) => sum + part.rows, 0);
  checkMemory(`Stacking ${name}`, rows * cols * Type.BYTES_PER_ELEMENT);
  return {
    data: concatenate(
      new Type(rows * cols),
      parts.map((part) => part.data),
    ),
    rows,
    cols,
  };
}

/**
 * Checks a matrix whose data has one of `types`. An array of rows is packed into the rows' own type if
 * that is one of them, or else into the first; a value that would wrap is refused.
 */
export function checkMatrix<T extends NumberArray>(
  name: string,
  matrix: MatrixLike<T>,
  types: readonly ArrayType<T>[],
): Matrix<T> {
  if (Array.isArray(matrix)) {
    if (matrix[0]?.data !== undefined) return stack(name, matrix, types);
    const own = types.find((Type) => matrix.every((row) => kindOf(row) === Type.name));
    return packRows(name, matrix, own ?? types[0]);
  }
  checkObject(name, matrix, "{ data, rows, cols } or an array of rows");
  const { data, rows, cols } = matrix as Matrix<T>;
  const kinds = types.map((Type) => Type.name);
  const isClamped = kindOf(data) === "Uint8ClampedArray" && kinds.includes("Uint8Array");
  if (!isClamped) checkArray(`${name}.data`, data, kinds);
  checkSize(`${name}.rows`, rows, 0);
  checkSize(`${name}.cols`, cols, rows > 0 ? 1 : 0);
  checkLength(`${name}.data`, data, [rows, cols]);
  return {
    data: isClamped ? (new Uint8Array(data.buffer, data.byteOffset, data.length) as T) : data,
    rows,
    cols,
  };
}
