import { asLab, digest, noiseImage, PHOTO_NAMES, photo, tileImage } from "@vl/fixtures";
import { slic } from "@vl/slic";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "../../../packages/slic/test/oracle-cases";
import { nativeSlic } from "../src";
import { expectRecording, mapValues } from "./record";

test("the recording is what VLFeat gives", () =>
  expectRecording(
    "slic",
    mapValues(cases, ([image, options]) => digest(nativeSlic(image, options))),
  ));

test.each(PHOTO_NAMES)("%s gives exactly VLFeat's labels", async (name) => {
  const image = asLab(tileImage(await photo(name), 256, 191, 120, 100));
  for (const options of [
    { regionSize: 7, regularizer: 100 },
    { regionSize: 16, regularizer: 10, minRegionSize: 60 },
    { regionSize: 23, regularizer: 0, minRegionSize: 0 },
  ])
    expect(digest(slic(image, options).labels)).toBe(digest(nativeSlic(image, options)));
});

test("so do small images of any shape", () => {
  const between = (min, max) => fc.integer({ min, max });
  const shapes = { width: between(1, 30), height: between(1, 30), channels: between(1, 7), seed: fc.nat() };
  const options = {
    regionSize: between(1, 40),
    regularizer: between(0, 50_000),
    minRegionSize: between(0, 20),
  };
  fc.assert(
    fc.property(fc.record(shapes), fc.record(options), ({ width, height, channels, seed }, chosen) => {
      const image = noiseImage(width, height, seed, channels);
      expect(slic(image, { ...chosen }).labels).toEqual(nativeSlic(image, chosen));
    }),
    { numRuns: 300 },
  );
});
