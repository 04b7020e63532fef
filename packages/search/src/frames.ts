// A frame in 32 bits, from the top: x 10, y 10, scale 6 and angle 6, all relative to the square around its image's frames.
import type { Matrix } from "@vl/core";
import { checkArray, checkMatrix, checkObject, reject, rejectCell } from "@vl/core/authoring";
import type { Query, SearchIndex } from "./types";

export type Frames = Matrix<Float64Array | Float32Array>;

/** The square around an image's frames, by its centre. Its side is 0 if there are none. */
export interface Square {
  x: number;
  y: number;
  side: number;
}

export const TURN: number = 2 * Math.PI;
const LAST_PLACE = 1023;
const SCALES_PER_OCTAVE = 5;
const LARGEST_VALUE = 1e15;

/** Checks an image's or a query's words, and gives its frames as a matrix. */
export function checkedFrames(name: string, image: Query): Frames | undefined {
  checkObject(name, image, "{ words, frames }");
  checkArray(`${name}.words`, image.words, ["Uint32Array"]);
  if (image.frames === undefined) return undefined;
  const label = `${name}.frames`;
  const frames = checkMatrix<Float64Array | Float32Array>(label, image.frames, [Float64Array, Float32Array]);
  const { data, rows, cols } = frames;
  if (rows !== image.words.length)
    reject("INVALID_INPUT", `${label}.rows`, `${image.words.length}, one for each word`, rows);
  if (rows === 0) return undefined;
  if (cols < 4) reject("INVALID_INPUT", `${label}.cols`, "at least 4: x, y, scale and angle", cols);
  for (let row = 0; row < data.length; row += cols) {
    for (let at = row; at < row + 4; at++)
      if (!(Math.abs(data[at]) <= LARGEST_VALUE)) rejectCell(label, at, cols, "within ±10¹⁵", data[at]);
    if (data[row + 2] <= 0) rejectCell(label, row + 2, cols, "a scale above 0", data[row + 2]);
  }
  return frames;
}

export function squareAround({ data, cols }: Frames): Square {
  let left = data[0];
  let top = data[1];
  let right = data[0];
  let bottom = data[1];
  for (let at = 0; at < data.length; at += cols) {
    if (data[at] < left) left = data[at];
    if (data[at] > right) right = data[at];
    if (data[at + 1] < top) top = data[at + 1];
    if (data[at + 1] > bottom) bottom = data[at + 1];
  }
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    side: Math.max(right - left, bottom - top, data[2]),
  };
}

export function squareOf({ squares }: SearchIndex, image: number): Square {
  return { x: squares[3 * image], y: squares[3 * image + 1], side: squares[3 * image + 2] };
}

export function packFrames(
  { data, rows, cols }: Frames,
  { x: centreX, y: centreY, side }: Square,
): Uint32Array {
  const packed = new Uint32Array(rows);
  for (let row = 0, at = 0; row < rows; row++, at += cols) {
    const x = ((data[at] - centreX) / side + 0.5) * LAST_PLACE + 0.5;
    const y = ((data[at + 1] - centreY) / side + 0.5) * LAST_PLACE + 0.5;
    const scale = Math.max(0, Math.min(63, 0.5 - SCALES_PER_OCTAVE * Math.log2(data[at + 2] / side)));
    packed[row] = (x << 22) | (y << 12) | (scale << 6) | (Math.floor((data[at + 3] / TURN) * 64 + 0.5) & 63);
  }
  return packed;
}

export function packedAt({ postings, places }: SearchIndex, at: number): number {
  return (
    (places[3 * at] << 24) | (places[3 * at + 1] << 16) | (places[3 * at + 2] << 8) | (postings[at] & 255)
  );
}

/** From -0.5 to 0.5, in sides of the square; so is `yOf`. */
export function xOf(packed: number): number {
  return (packed >>> 22) / LAST_PLACE - 0.5;
}

export function yOf(packed: number): number {
  return ((packed >>> 12) & LAST_PLACE) / LAST_PLACE - 0.5;
}

/** The natural logarithm of the scale, in sides of the square. */
export function logScaleOf(packed: number): number {
  return ((packed >>> 6) & 63) * (-Math.LN2 / SCALES_PER_OCTAVE);
}

export function angleOf(packed: number): number {
  return (packed & 63) * (TURN / 64);
}
