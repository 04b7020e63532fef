// The key files of Lowe's program: y before x, the angle negated, and the directions counted the other way.
import type { Matrix } from "@vl/core";
import { formatGeneral } from "./numbers";

export interface Keys {
  frames: Matrix<Float64Array>;
  descriptors: Matrix<Uint8Array>;
}

const LENGTH = 128;
const PER_LINE = 20;
const TURN = 2 * Math.PI;

function reversedDirections(descriptor: ArrayLike<number>): number[] {
  return Array.from({ length: LENGTH }, (_, i) => descriptor[(i & ~7) | (-i & 7)]);
}

export function* loweKeysText({ frames, descriptors }: Keys): Generator<string> {
  yield `${frames.rows} ${LENGTH}\n`;
  for (let row = 0; row < frames.rows; row++) {
    const [x, y, scale, angle] = frames.data.subarray(4 * row);
    const bytes = reversedDirections(descriptors.data.subarray(LENGTH * row));
    let text = `${[y, x, scale, TURN * Math.round(angle / TURN) - angle].map(formatGeneral).join(" ")}\n`;
    for (let at = 0; at < LENGTH; at += PER_LINE) text += ` ${bytes.slice(at, at + PER_LINE).join(" ")}\n`;
    yield text;
  }
}

export function isLoweKeys(text: string): boolean {
  return /^\s*\d+[ \t]+128[ \t]*(\r?\n|$)/.test(text);
}

/** The numbers of a text, which white space separates. */
export function numbersIn(text: string): number[] {
  return (text.match(/\S+/g) ?? []).map((word, index) => {
    if (Number.isFinite(Number(word))) return Number(word);
    throw new Error(`number ${index + 1}, ${JSON.stringify(word.slice(0, 40))}, is not a number`);
  });
}

export function parseLoweKeys(text: string): Keys {
  if (!isLoweKeys(text)) throw new Error('not a key file: it does not start with "COUNT 128"');
  const [rows, , ...numbers] = numbersIn(text);
  if (numbers.length !== rows * (4 + LENGTH))
    throw new Error(`the key file is truncated or damaged: it promises ${rows} keys`);
  const frames = new Float64Array(4 * rows);
  const descriptors = new Uint8Array(LENGTH * rows);
  for (let row = 0; row < rows; row++) {
    const [y, x, scale, angle, ...bytes] = numbers.slice(row * (4 + LENGTH), (row + 1) * (4 + LENGTH));
    if (bytes.some((byte) => (byte & 255) !== byte))
      throw new Error(`key ${row + 1} has a value that is not a byte`);
    frames.set([x, y, scale, TURN * Math.ceil(angle / TURN) - angle], 4 * row);
    descriptors.set(reversedDirections(bytes), LENGTH * row);
  }
  return { frames: { data: frames, rows, cols: 4 }, descriptors: { data: descriptors, rows, cols: LENGTH } };
}
