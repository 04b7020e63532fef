import { dsift } from "@vl/dsift";
import { asFloats, grayPhoto, maxDifference, tileImage } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "../../../packages/dsift/test/oracle-cases";
import { descriptorBytes, nativeDsift } from "../src";
import { expectRecording, mapValues, rounded } from "./record";

const between = (min, max) => fc.integer({ min, max });
const pair = (min, max) => fc.tuple(between(min, max), between(min, max));
const centres = (keypoints) => keypoints.filter((_, i) => i % 4 < 2);

test("the recording is what VLFeat gives", () =>
  expectRecording(
    "dsift",
    mapValues(cases, ([image, options]) => {
      const { keypoints, descriptors } = nativeDsift(asFloats(image), options);
      const norms = rounded(keypoints.filter((_, i) => i % 4 === 3));
      return {
        frames: centres(keypoints),
        norms,
        bytes: Buffer.from(descriptorBytes(descriptors)).toString("base64"),
      };
    }),
  ));

test("crops give the same grid, and bytes within 1", async () => {
  const chelsea = await grayPhoto("chelsea.png");
  const options = fc.record({
    step: pair(1, 7),
    binSize: pair(1, 9),
    window: fc.constantFrom("gaussian", "flat"),
    windowSize: fc.constantFrom(1.5, 2, 4),
    geometry: fc.record({ x: between(1, 5), y: between(1, 5), orientations: between(2, 12) }),
    bounds: fc.record({ min: pair(0, 5), max: pair(45, 49) }),
  });
  const property = fc.property(pair(50, 90), fc.nat(200), options, ([width, height], corner, options) => {
    const image = tileImage(chelsea, width, height, corner, corner);
    const [ours, theirs] = [dsift(image, options), nativeDsift(asFloats(image), options)];
    expect(ours.frames.data).toEqual(centres(theirs.keypoints));
    expect(maxDifference(ours.descriptors.data, descriptorBytes(theirs.descriptors))).toBeLessThanOrEqual(1);
  });
  fc.assert(property);
});
