import { asFloats, compareFeatures, grayPhoto, maxDifference, PHOTO_NAMES, tileImage } from "@vl/fixtures";
import { describeSift, sift } from "@vl/sift";
import fc from "fast-check";
import { expect, test } from "vitest";
import { detectCases, FRAMES, field, patch } from "../../../packages/sift/test/oracle-cases";
import { descriptorBytes, nativeDescribeSift, nativeSift, nativeSiftFromPolar } from "../src";
import { expectRecording, mapValues, rounded } from "./record";

const between = (min, max) => fc.integer({ min, max });
const base64 = (descriptors) => Buffer.from(descriptorBytes(descriptors)).toString("base64");
const entry = ({ frames, descriptors }) => ({ frames: rounded(frames), bytes: base64(descriptors) });
const agreement = (ours, theirs) =>
  compareFeatures(
    { frames: ours.frames.data, bytes: ours.descriptors.data },
    { frames: theirs.frames, bytes: descriptorBytes(theirs.descriptors) },
    true,
  );

test("the recording is what VLFeat gives", () => {
  const pairs = Float32Array.from(
    { length: 2 * field.angle.length },
    (_, i) => (i % 2 ? field.angle : field.modulus)[i >> 1],
  );
  return expectRecording("sift", {
    ...mapValues(detectCases, ([image, options]) => entry(nativeSift(asFloats(image), options))),
    given: entry(nativeDescribeSift(asFloats(patch), FRAMES, false)),
    oriented: entry(nativeDescribeSift(asFloats(patch), FRAMES, true)),
    field: { bytes: base64(nativeSiftFromPolar({ ...field, data: pairs }, FRAMES)) },
  });
});

test.each(PHOTO_NAMES)("%s gives VLFeat's frames and descriptors", async (name) => {
  const image = await grayPhoto(name);
  const { frames, descriptors } = agreement(sift(image), nativeSift(asFloats(image)));
  expect(Math.min(frames, descriptors)).toBeGreaterThanOrEqual(0.99);
});

test("so do crops, with any options and in any units", async () => {
  const astronaut = await grayPhoto("astronaut.png");
  const options = fc.record({
    firstOctave: between(-1, 1),
    levels: between(1, 5),
    peakThreshold: between(0, 2),
    edgeThreshold: between(4, 20),
    magnification: between(2, 4),
    windowSize: between(1, 3),
  });
  const property = fc.property(
    between(220, 300),
    between(200, 260),
    fc.nat(200),
    fc.constantFrom(1, 1 / 255, 257),
    options,
    (width, height, corner, unit, chosen) => {
      const image = {
        width,
        height,
        data: Float32Array.from(tileImage(astronaut, width, height, corner, corner).data, (v) => v * unit),
      };
      const settings = { ...chosen, peakThreshold: chosen.peakThreshold * unit };
      const { frames, descriptors } = agreement(sift(image, settings), nativeSift(image, settings));
      expect(Math.min(frames, descriptors)).toBeGreaterThanOrEqual(0.99);
    },
  );
  fc.assert(property, { numRuns: 25 });
});

test("given frames get VLFeat's descriptors", () => {
  const frame = fc
    .tuple(between(0, 900), between(0, 600), between(5, 150), between(-99, 99))
    .map((tenths) => tenths.map((value) => value / 10));
  const property = fc.property(fc.array(frame), (frames) => {
    const theirs = nativeDescribeSift(asFloats(patch), frames, false);
    expect(
      maxDifference(describeSift(patch, { frames }).descriptors.data, descriptorBytes(theirs.descriptors)),
    ).toBeLessThanOrEqual(1);
  });
  fc.assert(property);
});
