import assert from "node:assert/strict";
import { type Image, setAllocator, toGray } from "@vl/core";
import { integralImage, resize, smooth } from "@vl/core/image";
import { photo, shareWithin, tileImage } from "@vl/fixtures";
import { warpImage } from "@vl/geometry";
import { matrixOf } from "../data";
import { pythonPeer, SAMPLING_STEP } from "../python";
import type { Report } from "../report";

const MATRIX = [
  [0.95, 0.1, 20],
  [-0.08, 0.97, 150],
  [1e-5, -1e-5, 1],
];

async function checkAlike(
  { data }: Pick<Image<ArrayLike<number>>, "data">,
  theirs: () => Promise<number[]>,
): Promise<void> {
  const samples = await theirs();
  assert.ok(
    shareWithin(
      samples.map((_, index) => data[index * SAMPLING_STEP]),
      samples,
      2,
    ) > 0.99,
  );
}

/** Both sides write each result into the same buffer, as a loop over video frames would. */
async function raceFilters(report: Report, colour: Image<Uint8Array>): Promise<void> {
  const gray = toGray(colour);
  const floats = { ...gray, data: new Float32Array(gray.data) };
  const buffer = new ArrayBuffer(floats.data.byteLength);
  const common = { peer: "OpenCV", check: checkAlike };
  setAllocator(() => buffer);
  await report.race({
    ...common,
    work: "`toGray`",
    ours: () => toGray(colour),
    theirs: await pythonPeer<number[]>("gray", colour),
    floor: 0.25,
  });
  await report.race({
    ...common,
    work: "`smooth`, floats, deviation 2",
    ours: () => smooth(floats, 2),
    theirs: await pythonPeer<number[]>("smooth", floats, 2),
    floor: 0.7,
  });
  await report.race({
    ...common,
    work: "`integralImage`",
    ours: () => integralImage(gray),
    theirs: await pythonPeer<number[]>("integral", gray),
    floor: 0.4,
  });
  setAllocator(null);
}

export async function run(report: Report): Promise<void> {
  const colour = tileImage(await photo("coffee.png"), 4000, 3000);
  await raceFilters(report, colour);
  const common = { peer: "OpenCV", check: checkAlike, floor: 1 };
  for (const [name, image] of Object.entries({ grey: toGray(colour), RGB: colour })) {
    for (const width of [2000, 1024, 640]) {
      const size = { width, height: 0.75 * width };
      await report.race({
        ...common,
        work: `\`resize\` to ${width} wide, ${name}`,
        ours: () => resize(image, size),
        theirs: await pythonPeer<number[]>("resize", image, width, size.height),
      });
    }
    const ours = (): Image => warpImage(image, MATRIX, { width: 4000, height: 3000 });
    await report.race({
      ...common,
      work: `\`warpImage\`, ${name}`,
      ours,
      theirs: await pythonPeer<number[]>("warp", image, matrixOf(MATRIX)),
    });
  }
}
