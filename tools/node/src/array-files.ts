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
import { readLabelledTable } from "./arrays/labels";
import { parseTable } from "./arrays/read";
import { finiteNumbers } from "./arrays/table";
import { ARRAY_NAME, encodeArray } from "./arrays/write";
import { about, noteAbout } from "./faults";
import { withBytes } from "./files/byte-reader";
import { replaceFile } from "./files/replace";
import type { LabelledArray, Numbers, PathLike, ReadArrayOptions, ReadLabelledArrayOptions } from "./types";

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

function checkLayout(options: ReadLabelledArrayOptions, otherNames: "labels"[] = []): void {
  checkOptionNames(options, ["header", "rowNames", "array", "onWarning", ...otherNames]);
  for (const name of ["header", "rowNames"] as const)
    if (options[name] !== undefined) booleanOption(name, options[name]);
  textOption("array", options.array);
}

/** The readers of text reserve generously, and a clone of the result would copy all of that. */
function trimmed<T extends Numbers>({ data, rows, cols }: Matrix<T>): Matrix<T> {
  return { data: data.byteLength < data.buffer.byteLength ? (data.slice() as T) : data, rows, cols };
}

/**
 * Reads a .npy, .npz, CSV, JSON, libsvm, .bvecs, .fvecs or .ivecs file, gzipped or not. A binary file keeps its own number
 * type. Text gives a `Uint8Array` if every number is a byte, and else a `Float64Array`.
 * @example const descriptors = await readArray("descriptors.npy");
 */
export async function readArray(path: PathLike, options: ReadArrayOptions = {}): Promise<Matrix<Numbers>> {
  const file = pathOf("path", path);
  checkLayout(options);
  const note = noteAbout(file, warningOption(options));
  return trimmed(
    await about(file, () => withBytes(file, (reader) => parseTable(file, reader, options, note))),
  );
}

/**
 * Reads vectors with a class for each: from a libsvm file, a table with a column of labels, or a .npz file with an array of them.
 * @example const { vectors, labels } = await readLabelledArray("iris.csv", { labels: "species" });
 */
export async function readLabelledArray(
  path: PathLike,
  options: ReadLabelledArrayOptions = {},
): Promise<LabelledArray> {
  const file = pathOf("path", path);
  checkLayout(options, ["labels"]);
  const { table, labels } = await readLabelledTable(
    file,
    textOption("labels", options.labels),
    options,
    warningOption(options),
  );
  return {
    vectors: trimmed(await about(file, () => finiteNumbers(table))),
    labels,
    columnNames: table.columnNames,
  };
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
