import type { Matrix } from "@vl/core";
import { invalidFile } from "../faults";
import type { Numbers } from "../types";

export interface NumbersType<T extends Numbers> {
  new (source: number | ArrayBuffer | Numbers): T;
  BYTES_PER_ELEMENT: number;
}

/** The numbers of an array file. */
export interface Table extends Matrix<Numbers> {
  /** Whether the type of `data` is the file's own, rather than the smallest that holds its numbers. */
  hasOwnType?: boolean;
  /** Whether the file has one axis only, which is read as a column. */
  isFlat?: boolean;
  /** The headings of a CSV file's columns, or the indices of a libsvm file. */
  columnNames?: string[];
  /** Whether a column that the file does not name is all zeros. */
  isSparse?: boolean;
  /** Each row's class, if the file has one beside its numbers. */
  labels?: string[];
  /** For a text file, where a cell stands in it, counting from 1. */
  cellOf?: (row: number, col: number) => [line: number, column: number];
}

/** Refuses a cell, by its place as an editor or a spreadsheet shows it. */
export function rejectCell({ data, cols, cellOf }: Table, index: number, wanted: string): never {
  const row = Math.floor(index / cols);
  const col = index % cols;
  const [line, column] = cellOf?.(row, col) ?? [row + 1, col + 1];
  throw invalidFile(`row ${line}, column ${column}: ${data[index]} is not ${wanted}`);
}

/** A file of one axis is one vector, if it is as long as the model's vectors are. */
export function shapedFor(dimension: number, table: Table): Table {
  return table.isFlat && table.rows === dimension ? { ...table, rows: 1, cols: dimension } : table;
}

/** The table as bytes or float32 if those are the file's own type, and else as doubles. All must be finite. */
export function finiteNumbers(table: Table): Matrix<Uint8Array | Float32Array | Float64Array> {
  const { data, rows, cols } = table;
  for (let index = 0; data.BYTES_PER_ELEMENT >= 4 && index < data.length; index++)
    if (!Number.isFinite(data[index])) rejectCell(table, index, "finite");
  const isKept =
    data instanceof Float64Array ||
    (table.hasOwnType && (data instanceof Uint8Array || data instanceof Float32Array));
  return {
    data: isKept ? (data as Uint8Array | Float32Array | Float64Array) : new Float64Array(data),
    rows,
    cols,
  };
}

/** The table in an unsigned integer type. A value that would wrap or round is refused. */
export function wholeNumbers<T extends Uint8Array | Uint32Array>(
  table: Table,
  Type: NumbersType<T>,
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
