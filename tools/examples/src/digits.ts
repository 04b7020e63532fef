import { toGray } from "@vl/core";
import { openCvDataPath, type Picture, readPicture, tileImage } from "@vl/fixtures";

export interface Digit {
  image: Picture;
  label: number;
}

const SIDE = 20;
const PER_ROW = 100;
const ROWS_PER_LABEL = 5;

/** OpenCV's sheet of 5,000 handwritten digits. The left half trains, and the right half tests. */
export async function loadDigits(): Promise<{ train: Digit[]; test: Digit[] }> {
  const sheet = toGray(await readPicture(openCvDataPath("digits.png")));
  const halves: [Digit[], Digit[]] = [[], []];
  for (let row = 0; row < sheet.height / SIDE; row++) {
    for (let column = 0; column < PER_ROW; column++) {
      const image = tileImage(sheet, SIDE, SIDE, column * SIDE, row * SIDE);
      halves[column < PER_ROW / 2 ? 0 : 1].push({ image, label: Math.floor(row / ROWS_PER_LABEL) });
    }
  }
  return { train: halves[0], test: halves[1] };
}
