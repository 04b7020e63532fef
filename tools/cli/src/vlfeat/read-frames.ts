// The frames that `vl sift --read-frames` takes.
import type { Matrix } from "@vl/core";
import {
  about,
  type ByteReader,
  causeOf,
  finiteNumbers,
  isNpy,
  looksLikeJson,
  parseTable,
  shapedFor,
  type Table,
  wholeText,
  withBytes,
} from "@vl/node/internal";
import { noteAbout } from "../failure";
import { baseName } from "../io/patterns";
import { isKeyFile, numbersIn, parseKeys } from "./key-files";

export interface GivenFrames {
  frames: Matrix<Float64Array>;
  octaves?: number[];
  levels?: number[];
}

// A frame with its descriptor, as -o writes them.
const WITH_DESCRIPTOR = 132;

/** Sorted by scale, as VLFeat's command sorts them. */
function byScale(rows: ArrayLike<number>[]): GivenFrames {
  const data = new Float64Array(4 * rows.length);
  for (const [index, row] of rows.sort((a, b) => a[2] - b[2]).entries())
    data.set([row[0], row[1], row[2], row[3]], 4 * index);
  return { frames: { data, rows: rows.length, cols: 4 } };
}

function inGroups(numbers: ArrayLike<number>, size: number): number[][] {
  return Array.from({ length: numbers.length / size }, (_, row) =>
    Array.from({ length: 4 }, (_, col) => numbers[row * size + col]),
  );
}

function fromTable(table: Table): GivenFrames {
  const { data, rows, cols } = finiteNumbers(shapedFor(4, table));
  if (rows > 0 && cols !== 4 && cols !== WITH_DESCRIPTOR)
    throw new Error(`it has ${cols} columns, and frames have 4`);
  return byScale(inGroups(data, cols || 4));
}

function fromText(text: string): GivenFrames {
  if (isKeyFile(text)) return byScale(inGroups(parseKeys(text).frames.data, 4));
  const lines = text
    .trimEnd()
    .split(/\r\n|\r|\n/)
    .map((line, index) => numbersIn(line.replace(/^\s*#.*/, ""), index + 1));
  const filled = lines.filter((numbers) => numbers.length > 0);
  const isBytes = (numbers: number[]): boolean => numbers.slice(4).every((value) => (value & 255) === value);
  if (filled.every((numbers) => numbers.length === WITH_DESCRIPTOR && isBytes(numbers)))
    return byScale(filled);
  // VLFeat's command pays no heed to lines, so a column of numbers is fine too.
  const isColumn = filled.length % 4 === 0 && filled.every((numbers) => numbers.length === 1);
  const odd = isColumn ? -1 : lines.findIndex((numbers) => numbers.length % 4 !== 0);
  if (odd < 0) return byScale(inGroups(filled.flat(), 4));
  const place =
    odd === lines.length - 1 ? `it ends in the middle of a frame: line ${odd + 1}` : `line ${odd + 1}`;
  throw new Error(`${place} has ${lines[odd].length} numbers, and a frame needs x, y, scale and angle`);
}

/** The command's own result for `image`: in its order, and with the levels that give the same descriptors. */
function fromResults(text: string, image: string): GivenFrames {
  const parse = (parts: string[]): Record<string, unknown>[] =>
    parts.filter((part) => part.trim()).map((part) => JSON.parse(part));
  let results: Record<string, unknown>[];
  try {
    results = parse(text.split(/\n(?=\{)/));
  } catch (error) {
    throw new Error(`not valid JSON (${causeOf(error)})`);
  }
  const named = results.filter(({ file }) => baseName(String(file)) === baseName(image));
  const result =
    results.length === 1
      ? results[0]
      : (results.find(({ file }) => file === image) ?? (named.length === 1 ? named[0] : undefined));
  if (!result) throw new Error(`none of its ${results.length} results is for ${image}`);
  const { data, rows, cols } = Object(result.frames ?? result);
  if (
    !Array.isArray(data) ||
    cols !== 4 ||
    data.length !== 4 * rows ||
    data.some((value) => typeof value !== "number")
  )
    throw new Error("it holds no frames of x, y, scale and angle, as vl sift --json gives them");
  return {
    frames: { data: Float64Array.from(data), rows, cols },
    octaves: result.octaves as number[],
    levels: result.levels as number[],
  };
}

async function parseFrames(
  path: string,
  reader: ByteReader,
  isBinary: boolean,
  image: string,
): Promise<GivenFrames> {
  const head = await reader.peek(64);
  if (head.length === 0) return byScale([]);
  if (isNpy(head)) return fromTable(await parseTable(path, reader, {}, noteAbout(path)));
  if (isBinary) {
    const bytes = await reader.rest();
    if (bytes.length % 32 !== 0) throw new Error("it ends in the middle of a frame");
    return byScale(inGroups(new Float64Array(bytes.swap64().buffer), 4));
  }
  const isJson = await looksLikeJson(path, reader);
  if (isJson && /^\W*?\{/.test(head.toString("latin1").replace(/[\0\x80-\xff]/g, "")))
    return fromResults(await wholeText(reader), image);
  // Version 0.1 wrote its usual text under any name.
  const isTable = isJson ? /^[^\d]*\[/.test(head.toString("latin1")) : /\.(csv|npz)$/i.test(path);
  return isTable
    ? fromTable(await parseTable(path, reader, {}, noteAbout(path)))
    : fromText(await wholeText(reader));
}

export function readFrames(path: string, isBinary: boolean, image: string): Promise<GivenFrames> {
  return about(path, () => withBytes(path, (reader) => parseFrames(path, reader, isBinary, image)));
}
