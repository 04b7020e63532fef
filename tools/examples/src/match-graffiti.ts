// Matches two views of a wall (Mikolajczyk and Schmid's "graffiti"), and checks against their known homography.
import { readFileSync } from "node:fs";
import { openCvDataPath, readPicture } from "@vl/fixtures";
import { matchDescriptors, sift } from "@vl/sift";

function readHomography(): number[] {
  const [, numbers] = /<data>([^<]*)</.exec(readFileSync(openCvDataPath("H1to3p.xml"), "utf8")) ?? [];
  return numbers.trim().split(/\s+/).map(Number);
}

export async function run(): Promise<Record<string, number>> {
  const first = sift(await readPicture(openCvDataPath("graf1.png")));
  const third = sift(await readPicture(openCvDataPath("graf3.png")));
  const { pairs } = matchDescriptors(first.descriptors, third.descriptors);

  const h = readHomography();
  let right = 0;
  for (let pair = 0; pair < pairs.rows; pair++) {
    const [x, y] = first.frames.data.subarray(4 * pairs.data[2 * pair]);
    const [toX, toY] = third.frames.data.subarray(4 * pairs.data[2 * pair + 1]);
    const [u, v, w] = [0, 3, 6].map((row) => h[row] * x + h[row + 1] * y + h[row + 2]);
    if (Math.hypot(u / w - toX, v / w - toY) <= 3) right++;
  }
  return { Matches: pairs.rows, "Within 3 pixels": right };
}
