import { maxDifference, noisyField, PHOTO_NAMES, photo, shareWithin, tileImage } from "@vl/fixtures";
import { quickshift } from "@vl/quickshift";
import { expect, test } from "vitest";
import { cases } from "../../../packages/quickshift/test/oracle-cases";
import { nativeQuickshift } from "../src";
import { expectRecording, mapValues } from "./record";

test("the recording is what VLFeat gives", () =>
  expectRecording(
    "quickshift",
    mapValues(cases, ([field, options]) => {
      const { parents, density } = nativeQuickshift(field, options);
      return { parents, density: density.map((value) => Number(value.toFixed(6))) };
    }),
  ));

test.each(PHOTO_NAMES)("%s gives VLFeat's parents and densities", async (name) => {
  const field = noisyField(tileImage(await photo(name), 201, 150, 120, 200));
  for (const options of [
    { kernelSize: 2, maxDistance: 10 },
    { kernelSize: 0.8 },
    { kernelSize: 4, maxDistance: 7 },
    { kernelSize: 2, medoid: true },
  ]) {
    const [ours, theirs] = [quickshift(field, options), nativeQuickshift(field, options)];
    expect(shareWithin(ours.parents, theirs.parents, 0)).toBeGreaterThanOrEqual(0.995);
    expect(maxDifference(ours.density, theirs.density)).toBeLessThan(1e-4);
    if (options.medoid)
      expect(maxDifference(ours.lengths, theirs.lengths)).toBeLessThan(1e-12 * Math.max(...theirs.lengths));
  }
});
