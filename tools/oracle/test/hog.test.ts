import { Random } from "@vl/core";
import { maxDifference, noiseImage, PHOTO_NAMES, photo, shareWithin, tileImage } from "@vl/fixtures";
import { hog, hogFromPolar, hogPermutation, renderHog } from "@vl/hog";
import fc from "fast-check";
import { expect, test } from "vitest";
import { imageCases, polarCases, renderCases, stripes } from "../../../packages/hog/test/oracle-cases";
import { referenceHog } from "../../../packages/hog/test/reference";
import { floatPlanes, nativeHog, nativeHogFromPolar, nativeHogPermutation, nativeRenderHog } from "../src";
import { expectRecording, mapValues, rounded } from "./record";

const between = (min, max) => fc.integer({ min, max });
const gap = (image, options) =>
  maxDifference(hog(image, options).data, nativeHog(floatPlanes(image), options));
const sweep = ["uoctti", "dalal-triggs"].flatMap((variant) =>
  Array.from({ length: 21 }, (_, i) => ({ variant, orientations: i + 1 })),
);

test("the recording is what VLFeat gives", () =>
  expectRecording("hog", {
    ...mapValues(imageCases, ([image, options]) => rounded(nativeHog(floatPlanes(image), options))),
    ...mapValues(polarCases, ([field, options]) => rounded(nativeHogFromPolar(field, options))),
    ...mapValues(renderCases, ([image, options]) =>
      rounded(nativeRenderHog({ ...hog(image, options), data: nativeHog(floatPlanes(image), options) })),
    ),
  }));

test.each(sweep)("%j agrees on images, stripes, fields, the permutation and glyphs", async (fixed) => {
  const chelsea = await photo("chelsea.png");
  const property = fc.property(
    between(13, 70),
    between(13, 50),
    between(1, 13),
    between(1, 4),
    fc.nat(300),
    (width, height, cellSize, channels, seed) => {
      const options = { ...fixed, cellSize };
      for (const image of [
        noiseImage(width, height, seed, channels),
        tileImage(chelsea, width, height, seed, seed),
      ]) {
        expect(gap(image, options)).toBeLessThan(1e-4);
        const bilinear = { ...options, bilinear: true };
        if (gap(image, bilinear) < 3e-3) continue;
        // With one orientation VLFeat drops the second share, and with many the error of its float32 arc
        // cosine can pass 3e-3 in tiny cells. Only there may we differ, and then the definition is the judge.
        expect(fixed.orientations === 1 || (fixed.orientations > 9 && cellSize < 4)).toBe(true);
        expect(maxDifference(hog(image, bilinear).data, referenceHog(image, bilinear))).toBeLessThan(1e-5);
      }
      const random = new Random(seed);
      const values = (scale) =>
        Float32Array.from({ length: width * height }, () => (random.real1() - 0.2) * scale);
      const field = { modulus: values(9), angle: values(40), width, height };
      const polar = { ...options, directed: seed % 2 === 0 };
      expect(maxDifference(hogFromPolar(field, polar).data, nativeHogFromPolar(field, polar))).toBeLessThan(
        1e-4,
      );
    },
  );
  fc.assert(property, { numRuns: 12 });
  for (const [dx, dy] of [
    [1, 0],
    [0, 1],
    [1, 1],
    [1, -1],
  ])
    expect(gap(stripes(dx, dy), { ...fixed, cellSize: 3 })).toBeLessThan(1e-4);
  expect(hogPermutation(fixed)).toEqual(nativeHogPermutation(fixed));
  const features = hog(noiseImage(24, 16, 1), fixed);
  const filter = { ...features, data: features.data.map((v, i) => (i % 5 ? v : -3 * v)) };
  expect(maxDifference(renderHog(filter).data, nativeRenderHog(filter))).toBeLessThan(1e-5);
});

test.each(PHOTO_NAMES)("%s agrees as bytes and as floats", async (name) => {
  const image = await photo(name);
  expect(gap(image, {})).toBeLessThan(1e-4);
  const floats = { ...image, data: Float32Array.from(image.data, (v) => v / 255) };
  expect(shareWithin(hog(floats).data, nativeHog(floatPlanes(floats)), 1e-4)).toBeGreaterThanOrEqual(0.999);
});
