import type { Contents } from "../files/replace";
import type { Numbers } from "../types";
import { npyChunks } from "./npy";
import { inChunks, jsonNumberList, numberList } from "./pieces";

export const ARRAY_NAME: RegExp = /\.(npy|csv|json)$/i;

function* csvOf(data: Numbers, [rows]: readonly number[]): Generator<string> {
  const cols = data.length / rows;
  for (let row = 0; row < rows; row++) {
    yield* numberList(data.subarray(row * cols, (row + 1) * cols));
    yield "\n";
  }
}

function* jsonOf(data: Numbers, [size, ...rest]: readonly number[], isOutermost = true): Generator<string> {
  const stride = data.length / size;
  yield "[";
  if (rest.length === 0) yield* jsonNumberList(data);
  for (let index = 0; rest.length > 0 && index < size; index++) {
    if (index > 0) yield isOutermost ? ",\n" : ",";
    yield* jsonOf(data.subarray(index * stride, (index + 1) * stride), rest, false);
  }
  yield isOutermost ? "]\n" : "]";
}

/** An array in the format of `name`'s extension, or else as CSV, which has a line for each index of the first axis. */
export function encodeArray(name: string, data: Numbers, shape: readonly number[]): Contents {
  if (/\.npy$/i.test(name)) return npyChunks(data, shape);
  return inChunks(/\.json$/i.test(name) ? jsonOf(data, shape) : csvOf(data, shape));
}

/** Text as a CSV cell that a spreadsheet will not run as a formula. */
export function csvCell(text: string): string {
  const safe = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
