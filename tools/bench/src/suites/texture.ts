import assert from "node:assert/strict";
import { toGray } from "@vl/core";
import { covdet } from "@vl/covdet";
import { asFloats, maxDifference, openCvDataPath, readPicture } from "@vl/fixtures";
import { lbp } from "@vl/lbp";
import { liop } from "@vl/liop";
import { nativeLbp, nativeLiop } from "@vl/oracle";
import type { Report } from "../report";

export async function run(report: Report): Promise<void> {
  const gray = toGray(await readPicture(openCvDataPath("graf1.png")));
  const floats = asFloats(gray);
  for (const [kind, image] of Object.entries({ bytes: gray, floats })) {
    await report.race({
      work: `\`lbp\`, 800 × 640 ${kind}, cells of 8`,
      ours: () => lbp(image, { cellSize: 8 }),
      theirs: () => nativeLbp(floats, 8),
      check: ({ data }, theirs) => assert.ok(maxDifference(data, theirs) < 2e-5),
      floor: 2,
    });
  }
  const patches = covdet(gray, { affine: true, maxFeatures: 1000, descriptor: "patch" }).descriptors;
  await report.race({
    work: "`liop`, 1,000 patches of 41 × 41",
    ours: () => liop(patches),
    theirs: () => nativeLiop(patches),
    check: ({ data }, theirs) => assert.ok(maxDifference(data, theirs) < 1e-6),
    floor: 2,
  });
}
