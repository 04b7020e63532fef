import { asFloats, grayPhoto, maxDifference, PHOTO_NAMES, tileImage } from "@vl/fixtures";
import { lbp } from "@vl/lbp";
import { liop } from "@vl/liop";
import { expect, test } from "vitest";
import { cases as lbpCases } from "../../../packages/lbp/test/oracle-cases";
import { cases as liopCases } from "../../../packages/liop/test/oracle-cases";
import { nativeLbp, nativeLiop } from "../src";
import { expectRecording, mapValues, rounded } from "./record";

test("the recordings are what VLFeat gives", async () => {
  await expectRecording(
    "lbp",
    mapValues(lbpCases, ([image, cellSize]) => rounded(nativeLbp(asFloats(image), cellSize))),
  );
  await expectRecording(
    "liop",
    mapValues(liopCases, ([patches, options]) => rounded(nativeLiop(patches, options))),
  );
});

test.each(PHOTO_NAMES)("%s gives VLFeat's LBP", async (name) => {
  const image = tileImage(await grayPhoto(name), 283, 190, 100, 50);
  for (const cellSize of [1, 2, 3, 7, 8, 16, 50, 190])
    expect(maxDifference(lbp(image, { cellSize }).data, nativeLbp(asFloats(image), cellSize))).toBeLessThan(
      2e-5,
    );
});

test.each(PHOTO_NAMES)("%s gives VLFeat's LIOP, ties included", async (name) => {
  const picture = await grayPhoto(name);
  for (const [side, options] of [
    [41, {}],
    [41, { neighbours: 5, bins: 3, radius: 4.5, threshold: 2 }],
    [21, { neighbours: 2, bins: 20, radius: 1, threshold: -0.1 }],
    [15, { neighbours: 6, bins: 2, radius: 3, threshold: 0 }],
    [9, { neighbours: 8, bins: 1, radius: 4 }],
  ]) {
    const rows = 15;
    const data = new Float32Array(rows * side * side);
    for (let row = 0; row < rows; row++)
      data.set(tileImage(picture, side, side, 37 * row, 29 * row).data, row * side * side);
    const patches = { data, rows, cols: side * side };
    expect(maxDifference(liop(patches, options).data, nativeLiop(patches, options))).toBeLessThan(1e-6);
  }
});
