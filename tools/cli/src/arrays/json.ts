import { causeOf } from "../failure";
import type { Table } from "./table";

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`not valid JSON (${causeOf(error)})`);
  }
}

function rowsOf(value: unknown): unknown[][] {
  if (Array.isArray(value)) return value.map((row) => (Array.isArray(row) ? row : [row]));
  const { data, rows, cols } = Object(value);
  if (
    !Array.isArray(data) ||
    !Number.isInteger(rows) ||
    !(Number.isInteger(cols) && cols > 0) ||
    data.length !== rows * cols
  ) {
    throw new Error(
      'the JSON must be an array of rows, or { "data", "rows", "cols" } with rows × cols numbers',
    );
  }
  return Array.from({ length: rows }, (_, row) => data.slice(row * cols, (row + 1) * cols));
}

/** An array of rows, an array of numbers (a column), or a matrix as the libraries give it. */
export function readJson(text: string): Table {
  const rows = rowsOf(parseJson(text));
  const cols = rows[0]?.length ?? 0;
  const ragged = rows.findIndex((row) => row.length !== cols);
  if (ragged >= 0)
    throw new Error(`row ${ragged + 1} has ${rows[ragged].length} values, and row 1 has ${cols}`);
  const data = new Float64Array(rows.length * cols);
  for (const [row, cells] of rows.entries()) {
    const col = cells.findIndex((cell) => typeof cell !== "number");
    if (col >= 0)
      throw new Error(
        `row ${row + 1}, column ${col + 1}: ${JSON.stringify(cells[col]).slice(0, 40)} is not a number`,
      );
    data.set(cells as number[], row * cols);
  }
  return { data, rows: rows.length, cols };
}
