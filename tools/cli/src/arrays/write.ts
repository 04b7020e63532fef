import { InvalidArgumentError } from "commander";
import { OutputOption } from "../io/output-option";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";
import { descriptorOf } from "../io/targets";
import { inChunks, jsonNumbers } from "../json";
import { npyChunks } from "./npy";
import type { Numbers } from "./table";

export const ARRAY_NAME: RegExp = /\.(npy|csv|json)$/i;
const NUMBERS_PER_PIECE = 16384;

/** A flag that names an array file to write. */
export function arrayOption(flags: string, description: string): OutputOption {
  return new OutputOption(flags, `${description} (.npy, .csv or .json)`, "array").argParser((path) => {
    if (ARRAY_NAME.test(path) || descriptorOf(path) !== undefined) return path;
    throw new InvalidArgumentError("The name must end in .npy, .csv or .json, or be - for CSV on stdout.");
  });
}

function* listOf(values: Numbers, write: (values: Numbers) => string): Generator<string> {
  for (let at = 0; at < values.length; at += NUMBERS_PER_PIECE)
    yield (at > 0 ? "," : "") + write(values.subarray(at, at + NUMBERS_PER_PIECE));
}

function* csvOf(data: Numbers, [rows]: readonly number[]): Generator<string> {
  const cols = data.length / rows;
  for (let row = 0; row < rows; row++) {
    yield* listOf(data.subarray(row * cols, (row + 1) * cols), (values) => values.join(","));
    yield "\n";
  }
}

function* jsonOf(data: Numbers, [size, ...rest]: readonly number[], isOutermost = true): Generator<string> {
  const stride = data.length / size;
  yield "[";
  if (rest.length === 0) yield* listOf(data, jsonNumbers);
  for (let index = 0; rest.length > 0 && index < size; index++) {
    if (index > 0) yield isOutermost ? ",\n" : ",";
    yield* jsonOf(data.subarray(index * stride, (index + 1) * stride), rest, false);
  }
  yield isOutermost ? "]\n" : "]";
}

/**
 * The file that an array flag asks for, if any, in the format of its extension. CSV has a line for each
 * index of the first axis. A % in the name stands for `inputName`, if there is one.
 */
export function arrayOutputs(
  name: string | undefined,
  data: Numbers,
  shape: readonly number[],
  inputName?: string,
): Output[] {
  if (name === undefined) return [];
  const contents = /\.npy$/i.test(name)
    ? npyChunks(data, shape)
    : inChunks((/\.json$/i.test(name) ? jsonOf : csvOf)(data, shape));
  return [{ path: inputName === undefined ? name : expandPattern(name, inputName), contents }];
}

/** Text as a CSV cell that a spreadsheet will not run as a formula. */
export function csvCell(text: string): string {
  const safe = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
