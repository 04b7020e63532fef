import assert from "node:assert/strict";
import { toGray } from "@vl/core";
import { type CovdetOptions, covdet } from "@vl/covdet";
import { asUnitFloats, openCvDataPath, readPicture, shareOfFramesFound } from "@vl/fixtures";
import { nativeCovdet } from "@vl/oracle";
import { peakKernelBytes } from "../measure";
import type { Report } from "../report";

const ADAPTED = { affine: true, orientation: true };
const ROWS: Record<string, CovdetOptions> = {
  "graf1, DoG": {},
  "graf1, Hessian with affine shape and orientation": { method: "hessian", ...ADAPTED },
  "graf1, Harris-Laplace with both": { method: "harris-laplace", ...ADAPTED },
};

export async function run(report: Report): Promise<void> {
  const image = asUnitFloats(toGray(await readPicture(openCvDataPath("graf1.png"))));
  for (const [work, options] of Object.entries(ROWS)) {
    await report.race({
      work,
      ours: () => covdet(image, options),
      theirs: () => nativeCovdet(image, options),
      check: (ours, theirs) => assert.ok(shareOfFramesFound(ours.frames, theirs.frames) >= 0.99),
      floor: 3,
    });
    const perPixel = peakKernelBytes(() => covdet(image, options)) / (4 * image.data.length);
    report.figure(`Memory: ${work}`, `${perPixel.toFixed(1)} bytes a pixel of the first octave`);
  }
}
