import assert from "node:assert/strict";
import { dsift } from "@vl/dsift";
import { asFloats, grayPhoto, maxDifference } from "@vl/fixtures";
import { descriptorBytes, nativeDsift } from "@vl/oracle";
import type { Report } from "../report";

export async function run(report: Report): Promise<void> {
  const picture = await grayPhoto("coffee.png");
  const floats = asFloats(picture);
  for (const window of ["gaussian", "flat"] as const) {
    for (const [step, binSize] of [
      [1, 3],
      [4, 8],
      [2, 16],
    ]) {
      const options = { window, step, binSize };
      await report.race({
        work: `coffee.png, ${window}, step ${step}, cells of ${binSize}`,
        ours: () => dsift(picture, options).descriptors.data,
        // Without copying the descriptors out, which a C program would not do.
        theirs: () => nativeDsift(floats, options, false),
        check: (ours) =>
          assert.ok(maxDifference(ours, descriptorBytes(nativeDsift(floats, options).descriptors)) <= 1),
        floor: window === "flat" ? 2 : 8,
      });
    }
  }
}
