import assert from "node:assert/strict";
import { type Image, toGray } from "@vl/core";
import { resize } from "@vl/core/image";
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

export async function run(report: Report): Promise<void> {
  const colour = tileImage(await photo("coffee.png"), 4000, 3000);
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
