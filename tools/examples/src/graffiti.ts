// Two views of a wall (Mikolajczyk and Schmid's "graffiti"), and their known homography.
import { readFileSync } from "node:fs";
import type { Matrix } from "@vl/core";
import { openCvDataPath, type Picture, readPicture } from "@vl/fixtures";
import { transformPoints } from "@vl/geometry";

type Points = Matrix<Float64Array>;

export interface Graffiti {
  first: Picture;
  third: Picture;
  /** From the first view to the third. */
  homography: Points;
}

export async function readGraffiti(): Promise<Graffiti> {
  const [, numbers] = /<data>([^<]*)</.exec(readFileSync(openCvDataPath("H1to3p.xml"), "utf8")) ?? [];
  return {
    first: await readPicture(openCvDataPath("graf1.png")),
    third: await readPicture(openCvDataPath("graf3.png")),
    homography: { data: Float64Array.from(numbers.trim().split(/\s+/), Number), rows: 3, cols: 3 },
  };
}

export function distanceBetween(a: Points, rowA: number, b: Points, rowB: number): number {
  const [x, y] = a.data.subarray(rowA * a.cols);
  const [toX, toY] = b.data.subarray(rowB * b.cols);
  return Math.hypot(x - toX, y - toY);
}

/** The number of matches that the homography confirms to within 3 pixels. */
export function countCorrect(
  homography: Points,
  from: Points,
  to: Points,
  pairs: Matrix<Uint32Array>,
): number {
  const expected = transformPoints(homography, from);
  let correct = 0;
  for (let pair = 0; pair < pairs.rows; pair++)
    if (distanceBetween(expected, pairs.data[2 * pair], to, pairs.data[2 * pair + 1]) <= 3) correct++;
  return correct;
}
