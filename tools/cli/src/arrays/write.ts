import { extname } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import { dump } from "npyjs";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";
import type { Numbers } from "./table";

const CHUNK_LENGTH = 65536;

/** A flag that names an array file to write. */
export function arrayOption(flags: string, description: string): Option {
  return new Option(flags, `${description} (.npy, .csv or .json)`).argParser((path) => {
    if (/\.(npy|csv|json)$/i.test(path)) return path;
    throw new InvalidArgumentError("The name must end in .npy, .csv or .json.");
  });
}

/** In chunks, since a large array's text is longer than a string can be. */
function* textOf(data: Numbers, shape: readonly number[], asJson: boolean): Generator<string> {
  const [rows, ...inner] = shape;
  const cols = inner.reduce((product, size) => product * size, 1);
  const nested = (values: Numbers, [size, ...rest]: number[]): unknown => {
    if (size === undefined) return values[0];
    const stride = values.length / size;
    return rest.length === 0
      ? Array.from(values)
      : Array.from({ length: size }, (_, i) => nested(values.subarray(i * stride, (i + 1) * stride), rest));
  };
  let chunk = asJson ? "[" : "";
  for (let row = 0; row < rows; row++) {
    const values = data.subarray(row * cols, (row + 1) * cols);
    chunk += asJson
      ? `${row > 0 ? ",\n" : ""}${JSON.stringify(nested(values, inner))}`
      : `${values.join(",")}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield asJson ? `${chunk}]\n` : chunk;
}

/**
 * The file that an array flag asks for, if any, in the format of its extension. CSV has a line for each
 * index of the first axis. With `input`, a % in the name stands for that file's base name.
 */
export function arrayOutputs(
  name: string | undefined,
  data: Numbers,
  shape: readonly number[],
  input?: string,
): Output[] {
  if (name === undefined) return [];
  const format = extname(name).toLowerCase();
  const contents =
    format === ".npy" ? new Uint8Array(dump(data, [...shape])) : textOf(data, shape, format === ".json");
  return [{ path: input === undefined ? name : expandPattern(name, input), contents }];
}
