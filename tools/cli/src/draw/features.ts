import { type Matrix, Random } from "@vl/core";
import type { CovdetResult } from "@vl/covdet";
import type { Note, Picture } from "@vl/node/internal";
import type { Sharp } from "sharp";
import { BLUE, drawStrokes, ellipseShape, sideBySide, YELLOW } from "./canvas";
import { type DrawFlags, type Marks, strokeWidth, visible } from "./visible";

// More dots than this would hide the picture.
const MOST_DOTS_ACROSS = 80;

function lineShape(x: number, y: number, toX: number, toY: number): string {
  return `M${x.toFixed(2)} ${y.toFixed(2)}L${toX.toFixed(2)} ${toY.toFixed(2)}`;
}

/** Each frame as a circle of twice its scale, with a spoke at its angle. */
export function drawFrames(
  picture: Picture,
  { data, rows }: Matrix<Float64Array>,
  flags: DrawFlags,
  note: Note,
): Sharp {
  const radiusOf = (row: number): number => Math.min(2 * data[4 * row + 2], 1e6);
  const items = Array.from({ length: rows }, (_, row) => row).sort((a, b) => radiusOf(b) - radiusOf(a));
  const lengthOf = (row: number): number => (2 * Math.PI + 1) * radiusOf(row);
  const chosen = visible(
    picture,
    { items, noun: ["frame", "frames"], choice: "the largest", flag: "--peak-thresh", radiusOf, lengthOf },
    flags,
    note,
  );
  const shapes = chosen.map((row) => {
    const [x, y, , angle] = data.subarray(4 * row, 4 * row + 4);
    const radius = radiusOf(row);
    return (
      ellipseShape(x, y, radius, radius, 0) +
      lineShape(x, y, x + radius * Math.cos(angle), y + radius * Math.sin(angle))
    );
  });
  return drawStrokes(picture, [{ colour: YELLOW, shapes }]);
}

/** Each affine frame as an ellipse of twice its size, with a spoke along its first axis if it `isOriented`. */
export function drawEllipses(
  picture: Picture,
  { frames, peakScores }: CovdetResult,
  isOriented: boolean,
  flags: DrawFlags,
  note: Note,
): Sharp {
  const ellipses = Array.from(peakScores, (score, row) => {
    const [x, y, a11, a12, a21, a22] = frames.data.subarray(6 * row, 6 * row + 6);
    const xx = a11 * a11 + a12 * a12;
    const xy = a11 * a21 + a12 * a22;
    const yy = a21 * a21 + a22 * a22;
    const long = Math.sqrt((xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy));
    const short = Math.abs(a11 * a22 - a12 * a21) / long;
    const outline = ellipseShape(x, y, 2 * long, 2 * short, Math.atan2(2 * xy, xx - yy) / 2);
    const spoke = isOriented ? lineShape(x, y, x + 2 * a11, y + 2 * a21) : "";
    return { strength: Math.abs(score), radius: 2 * long, shape: outline + spoke };
  });
  const marks: Marks<(typeof ellipses)[number]> = {
    items: ellipses.sort((a, b) => b.strength - a.strength),
    noun: ["frame", "frames"],
    choice: "the strongest",
    flag: "--peak-threshold",
    radiusOf: ({ radius }) => radius,
    lengthOf: ({ radius }) => 2 * Math.PI * radius,
  };
  const shapes = visible(picture, marks, flags, note).map(({ shape }) => shape);
  return drawStrokes(picture, [{ colour: YELLOW, shapes }]);
}

/** Grid points as circles that grow with their contrast; on a fine grid, only some of them. */
export function drawGrid(
  picture: Picture,
  { data, rows }: Matrix<Float64Array>,
  norms: Float32Array,
  steps: number[],
): Sharp {
  const least = Math.max(8, Math.max(picture.width, picture.height) / MOST_DOTS_ACROSS);
  const [across, down] = steps.map((step) => step * Math.ceil(least / step));
  const strongest = norms.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const shapes: string[] = [];
  for (let row = 0; row < rows; row++) {
    const x = data[2 * row];
    const y = data[2 * row + 1];
    const radius = (Math.min(across, down) / 2) * Math.sqrt(norms[row] / strongest);
    if ((x - data[0]) % across === 0 && (y - data[1]) % down === 0)
      shapes.push(ellipseShape(x, y, radius, radius, 0));
  }
  return drawStrokes(picture, [{ colour: YELLOW, shapes }]);
}

/** Two pictures with a line for each match. `points` has x and y on the left, then on the right. */
export function drawMatches(
  left: Picture,
  right: Picture,
  points: number[][],
  flags: DrawFlags,
  note: Note,
): Sharp {
  const both = sideBySide(left, right);
  const marks = {
    items: new Random().shuffle(points.map(([x, y, toX, toY]) => [x, y, toX + left.width, toY])),
    noun: ["match", "matches"] as [string, string],
    choice: "a random sample",
    flag: "--max-ratio",
    radiusOf: (): number => Infinity,
    lengthOf: ([x, y, toX, toY]: number[]): number => Math.hypot(toX - x, toY - y),
  };
  const ends = visible(both, marks, flags, note);
  const radius = 2 * strokeWidth(both);
  return drawStrokes(both, [
    { colour: `${BLUE}a0`, shapes: ends.map(([x, y, toX, toY]) => lineShape(x, y, toX, toY)) },
    {
      colour: YELLOW,
      shapes: ends.map(
        ([x, y, toX, toY]) =>
          ellipseShape(x, y, radius, radius, 0) + ellipseShape(toX, toY, radius, radius, 0),
      ),
    },
  ]);
}
