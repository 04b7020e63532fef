import { grayPhoto, maxDifference, randomBytes, tileImage } from "@vl/fixtures";
import { mser } from "@vl/mser";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases, fingerprint, ourFingerprint } from "../../../packages/mser/test/oracle-cases";
import { component } from "../../../packages/mser/test/reference";
import { nativeMser } from "../src";
import { expectRecording, mapValues } from "./record";

function nativeFingerprint({ data, dims }, options) {
  const { seeds, stats } = nativeMser(data, dims, options);
  return fingerprint(
    stats,
    Array.from(seeds, (seed) => component({ data, dims }, seed, data[seed])),
  );
}

test("the recording is what VLFeat gives", () =>
  expectRecording(
    "mser",
    mapValues(cases, ([{ data, dims }, options]) => ({
      dark: nativeFingerprint({ data, dims }, options),
      bright: nativeFingerprint({ data: data.map((v) => 255 - v), dims }, options),
    })),
  ));

const size = (max) => fc.integer({ min: 2, max });
const options = fc.record({
  delta: fc.integer({ min: 0, max: 30 }),
  maxArea: fc.constantFrom(0.1234567, 0.75, 1),
  maxVariation: fc.constantFrom(0.1, 0.25, 2),
  minDiversity: fc.constantFrom(0, 0.2, 0.6, 1),
});

test("random images and volumes give the same regions and counts", () => {
  const shapes = fc.oneof(fc.tuple(size(70), size(50)), fc.tuple(size(12), size(12), size(9)));
  const property = fc.property(
    shapes,
    fc.constantFrom(3, 20, 256),
    fc.nat(),
    options,
    (dims, levels, seed, options) => {
      const volume = {
        data: randomBytes(
          dims.reduce((a, b) => a * b),
          seed,
          levels,
        ),
        dims,
      };
      expect(ourFingerprint(volume, { ...options, polarity: "dark" })).toEqual(
        nativeFingerprint(volume, options),
      );
    },
  );
  fc.assert(property, { numRuns: 300 });
});

test("crops of a photo give the same regions, with moments within VLFeat's float32 error", async () => {
  const camera = await grayPhoto("camera.png");
  const property = fc.property(fc.nat(450), fc.nat(450), options, (left, top, options) => {
    const volume = { data: tileImage(camera, 56, 40, left, top).data, dims: [56, 40] };
    expect(ourFingerprint(volume, { ...options, polarity: "dark" })).toEqual(
      nativeFingerprint(volume, options),
    );
    const { seeds, ellipses } = nativeMser(volume.data, volume.dims, options);
    const { regions } = mser(volume, { ...options, polarity: "dark" });
    for (const [index, seed] of seeds.entries()) {
      const level = volume.data[seed];
      const first = component(volume, seed, level).find((pixel) => volume.data[pixel] === level);
      const { mean, covariance } = regions.find((region) => region.seed === first);
      expect(
        maxDifference([...mean, ...covariance], ellipses.subarray(5 * index, 5 * index + 5)),
      ).toBeLessThan(1e-3);
    }
  });
  fc.assert(property);
});
