import type { Matrix, MatrixLike } from "@vl/core";
import {
  type ArrayType,
  booleanOption,
  checkMatrix,
  checkOptionNames,
  type NumberArray,
  reject,
} from "@vl/core/authoring";
import { pathOf, textOption, warningOption } from "./arguments";
import { parseTable } from "./arrays/read";
import { ARRAY_NAME, encodeArray } from "./arrays/write";
import { about, noteAbout } from "./faults";
import { withBytes } from "./files/byte-reader";
import { replaceFile } from "./files/replace";
import type { Numbers, PathLike, ReadArrayOptions } from "./types";

// The first is what an array of plain rows is packed into.
const TYPES = [
  Float64Array,
  Float32Array,
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
] as ArrayType<NumberArray>[];

/**
 * Reads a .npy, .npz, CSV, JSON, .bvecs, .fvecs or .ivecs file, gzipped or not. A binary file keeps its own number
 * type. Text gives a `Uint8Array` if every number is a byte, and else a `Float64Array`.
 * @example const descriptors = await readArray("descriptors.npy");
 */
export async function readArray(path: PathLike, options: ReadArrayOptions = {}): Promise<Matrix<Numbers>> {
  const file = pathOf("path", path);
  checkOptionNames(options, ["header", "rowNames", "array", "onWarning"]);
  for (const name of ["header", "rowNames"] as const)
    if (options[name] !== undefined) booleanOption(name, options[name]);
  textOption("array", options.array);
  const note = noteAbout(file, warningOption(options));
  const { data, rows, cols } = await about(file, () =>
    withBytes(file, (reader) => parseTable(file, reader, options, note)),
  );
  // The readers of text reserve generously, and a clone of the result would copy all of that.
  return { data: data.byteLength < data.buffer.byteLength ? data.slice() : data, rows, cols };
}

/**
 * Writes a matrix in the format of the name's extension: .npy, .csv or .json. The file is replaced in one step.
 * @example await writeArray("frames.csv", features.frames);
 */
export async function writeArray(path: PathLike, matrix: MatrixLike<Numbers>): Promise<void> {
  const file = pathOf("path", path);
  if (!ARRAY_NAME.test(file))
    reject("INVALID_INPUT", "path", "a name that ends in .npy, .csv or .json", file.slice(-40));
  const { data, rows, cols } = checkMatrix(
    "matrix",
    matrix as MatrixLike<NumberArray>,
    TYPES,
  ) as Matrix<Numbers>;
  await about(`Cannot write ${file}`, () => replaceFile(file, encodeArray(file, data, [rows, cols])));
}
