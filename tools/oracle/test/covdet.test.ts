import { covdet, covdetPatches } from "@vl/covdet";
import { asUnitFloats, grayPhoto, maxDifference, shareOfFramesFound, tileImage } from "@vl/fixtures";
import { describe, expect, test } from "vitest";
import { cases, image as recordedImage } from "../../../packages/covdet/test/oracle-cases";
import { COVDET_METHODS, nativeCovdet, nativePatches, nativePatchSift } from "../src";
import { expectRecording, mapValues, rounded } from "./record";

const camera = asUnitFloats(tileImage(await grayPhoto("camera.png"), 128, 96, 200, 100));
const astronaut = asUnitFloats(tileImage(await grayPhoto("astronaut.png"), 301, 267, 60, 20));

test("the recording is what VLFeat gives", () =>
  expectRecording(
    "covdet",
    mapValues(cases, (options) => rounded(nativeCovdet(recordedImage, options).frames.data)),
  ));

function expectSameFrames(image, options) {
  const ours = covdet(image, options).frames;
  const theirs = nativeCovdet(image, options).frames;
  expect(theirs.rows).toBeGreaterThan(5);
  expect(shareOfFramesFound(ours, theirs), JSON.stringify(options)).toBeGreaterThanOrEqual(0.99);
  expect(Math.abs(ours.rows / theirs.rows - 1)).toBeLessThanOrEqual(0.01);
}

describe.each(COVDET_METHODS)("%s", (method) => {
  test("detects VLFeat's frames, in its order and with its scores", () => {
    for (const firstOctave of [-2, -1, 0, 1]) {
      const options = { method, firstOctave, margin: firstOctave + 2 };
      const image = firstOctave < -1 ? camera : astronaut;
      const ours = covdet(image, options);
      const theirs = nativeCovdet(image, options);
      expect(ours.peakScores).toEqual(theirs.peakScores);
      expect(maxDifference(ours.frames.data, theirs.frames.data)).toBeLessThan(
        method.endsWith("laplace") ? 1e-2 : 1e-9,
      );
    }
  });

  test("adapts and orients them as VLFeat does", () => {
    for (const image of [camera, astronaut]) {
      expectSameFrames(image, { method, affine: true });
      expectSameFrames(image, { method, orientation: true });
      expectSameFrames(image, { method, affine: true, orientation: true });
    }
    expectSameFrames(astronaut, {
      method,
      affine: true,
      orientation: true,
      firstOctave: 0,
      edgeThreshold: 5,
    });
  });

  test("cuts VLFeat's patches, and describes them as its SIFT does", () => {
    const { frames, descriptors } = covdet(astronaut, {
      method,
      affine: true,
      orientation: true,
      descriptor: "sift",
    });
    for (const geometry of [{}, { extent: 4, smoothing: 0.5 }, { resolution: 7, extent: 2, smoothing: 3 }]) {
      const options = { method, ...geometry };
      const theirs = nativePatches(astronaut, frames, options);
      expect(maxDifference(covdetPatches(astronaut, frames, options).data, theirs.data)).toBeLessThan(1e-5);
    }
    expect(maxDifference(descriptors.data, nativePatchSift(astronaut, frames, { method }))).toBeLessThan(
      1e-3,
    );
  });
});
