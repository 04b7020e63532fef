// Two kinds of text file start with "COUNT 128", and both count a descriptor's directions the other way.
// Lowe's has y before x, the angle negated, and a frame on a line of its own. COLMAP's has each frame with its
// descriptor on one line, and pixel centres at halves.
import type { Matrix } from "@vl/core";
import { formatEachByte, formatGeneral } from "./numbers";

export interface Keys {
  frames: Matrix<Float64Array>;
  descriptors: Matrix<Uint8Array>;
}

const LENGTH = 128;
const PER_LINE = 20;
const TURN = 2 * Math.PI;

function reversedDirections(descriptor: ArrayLike<number>): Uint8Array {
  const reversed = Buffer.allocUnsafe(LENGTH);
  for (let at = 0; at < LENGTH; at++) reversed[at] = descriptor[(at & ~7) | (-at & 7)];
  return reversed;
}

export function* loweKeysText({ frames, descriptors }: Keys): Generator<string> {
  yield `${frames.rows} ${LENGTH}\n`;
  for (let row = 0; row < frames.rows; row++) {
    const [x, y, scale, angle] = frames.data.subarray(4 * row);
    const bytes = reversedDirections(descriptors.data.subarray(LENGTH * row));
    let text = `${[y, x, scale, TURN * Math.round(angle / TURN) - angle].map(formatGeneral).join(" ")}\n`;
    for (let at = 0; at < LENGTH; at += PER_LINE)
      text += ` ${formatEachByte(bytes.subarray(at, at + PER_LINE)).trimEnd()}\n`;
    yield text;
  }
}

export function isKeyFile(text: string): boolean {
  return /^\s*\d+[ \t]+128[ \t]*(\r?\n|$)/.test(text);
}

export function* colmapKeysText({ frames, descriptors }: Keys): Generator<string> {
  yield `${frames.rows} ${LENGTH}\n`;
  for (let row = 0; row < frames.rows; row++) {
    const [x, y, scale, angle] = frames.data.subarray(4 * row, 4 * row + 4);
    const bytes = reversedDirections(descriptors.data.subarray(LENGTH * row));
    yield `${[x + 0.5, y + 0.5, scale, angle].map((value) => value.toFixed(4)).join(" ")} ${formatEachByte(bytes).trimEnd()}\n`;
  }
}

/** The numbers of a line, which white space separates. */
export function numbersIn(text: string, line: number): number[] {
  return (text.match(/\S+/g) ?? []).map((word) => {
    const value = Number(word.replace("\u2212", "-"));
    if (Number.isFinite(value)) return value;
    throw new Error(`line ${line}: ${JSON.stringify(word.slice(0, 40))} is not a number`);
  });
}

export function parseKeys(text: string): Keys {
  if (!isKeyFile(text)) throw new Error('not a key file: it does not start with "COUNT 128"');
  const [[rows], ...lines] = text
    .split("\n")
    .map((line, index) => numbersIn(line, index + 1))
    .filter((line) => line.length > 0);
  const isColmap = lines[0]?.length === 4 + LENGTH;
  const numbers = lines.flat();
  if (numbers.length !== rows * (4 + LENGTH))
    throw new Error(`the key file is truncated or damaged: it promises ${rows} keys`);
  const frames = new Float64Array(4 * rows);
  const descriptors = new Uint8Array(LENGTH * rows);
  for (let row = 0; row < rows; row++) {
    const [first, second, scale, angle, ...bytes] = numbers.slice(
      row * (4 + LENGTH),
      (row + 1) * (4 + LENGTH),
    );
    if (bytes.some((byte) => (byte & 255) !== byte))
      throw new Error(`key ${row + 1} has a value that is not a byte`);
    const lowe = [second, first, scale, TURN * Math.ceil(angle / TURN) - angle];
    frames.set(isColmap ? [first - 0.5, second - 0.5, scale, angle] : lowe, 4 * row);
    descriptors.set(reversedDirections(bytes), LENGTH * row);
  }
  return { frames: { data: frames, rows, cols: 4 }, descriptors: { data: descriptors, rows, cols: LENGTH } };
}
