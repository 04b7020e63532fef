import { parse } from "npyjs";
import { causeOf } from "../failure";
import type { Numbers, Table } from "./table";

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 6) === "\x93NUMPY";
}

function parseOrExplain(bytes: Buffer): ReturnType<typeof parse> {
  const isWhole = bytes.byteLength === bytes.buffer.byteLength;
  try {
    return parse((isWhole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer);
  } catch (error) {
    const cause = causeOf(error);
    if (cause.startsWith("Unsupported dtype"))
      throw new Error(`${cause}; save it with a plain little-endian number type`);
    throw new Error(`the .npy file is truncated or damaged (${cause})`);
  }
}

function transposed({ data, rows, cols }: Table): Table {
  const byRows = data.slice();
  for (let row = 0; row < rows; row++)
    for (let col = 0; col < cols; col++) byRows[row * cols + col] = data[col * rows + row];
  return { data: byRows, rows, cols };
}

/** A 2-D array in C or Fortran order. A 1-D array is a column. */
export function readNpy(bytes: Buffer): Table {
  const { data, shape, dtype, fortranOrder } = parseOrExplain(bytes);
  if (!/^[iufb]/.test(dtype)) throw new Error(`its dtype is ${dtype}, and real numbers are needed`);
  if (shape.length < 1 || shape.length > 2)
    throw new Error(`its shape is (${shape.join(", ")}), and (rows, columns) is needed`);
  const [rows, cols = 1] = shape;
  const values = data as Numbers;
  if (values.length !== rows * cols) {
    throw new Error(
      `the .npy file is truncated or damaged: it holds ${values.length} of ${rows} × ${cols} numbers`,
    );
  }
  const table = { data: /^([iu]8|b1)$/.test(dtype) ? Float64Array.from(values, Number) : values, rows, cols };
  return fortranOrder ? transposed(table) : table;
}
