import type { Matrix } from "@vl/core";

export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** The numbers of an array file. */
export interface Table extends Matrix<Numbers> {
  /** For a text file, the line that each row is on. */
  lines?: number[];
}

/** Refuses a cell, by its place as an editor or a spreadsheet shows it: counting from 1. */
export function rejectCell({ data, cols, lines }: Table, index: number, wanted: string): never {
  const row = Math.floor(index / cols);
  throw new Error(
    `row ${lines?.[row] ?? row + 1}, column ${(index % cols) + 1}: ${data[index]} is not ${wanted}`,
  );
}

/** The table in an unsigned integer type. A value that would wrap or round is refused. */
export function wholeNumbers<T extends Uint8Array | Uint32Array>(
  table: Table,
  Type: { new (values: Numbers): T; BYTES_PER_ELEMENT: number },
): Matrix<T> {
  const { data, rows, cols } = table;
  if (data instanceof Type) return { data, rows, cols };
  const whole = new Type(data);
  for (let index = 0; index < whole.length; index++) {
    if (whole[index] !== data[index])
      rejectCell(table, index, `a whole number from 0 to ${256 ** Type.BYTES_PER_ELEMENT - 1}`);
  }
  return { data: whole, rows, cols };
}
