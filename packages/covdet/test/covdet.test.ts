import { covdet, covdetAsync, covdetPatches } from "@vl/covdet";
import {
  asUnitFloats,
  drawImage,
  grayPhoto,
  maxDifference,
  noiseImage,
  rowsOf,
  shareOfFramesFound,
  thrown,
  tileImage,
} from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases, image as recordedImage } from "./oracle-cases";
import recorded from "./recorded.json";

const between = (min, max) => fc.integer({ min, max });
const METHODS = Object.keys(cases);
const camera = await grayPhoto("camera.png");
const crop = tileImage(camera, 129, 97, 200, 100);
const framesOf = (rows) => ({ data: rows.flat(), rows: rows.length, cols: 6 });
const listed = ({ frames }) => rowsOf(frames).map((row) => [...row]);

test.each(METHODS)("%s gives VLFeat's frames", (method) => {
  const { frames } = covdet(recordedImage, cases[method]);
  const wanted = { data: recorded[method], rows: recorded[method].length / 6, cols: 6 };
  expect(frames.rows).toBe(wanted.rows);
  expect(shareOfFramesFound(frames, wanted)).toBeGreaterThanOrEqual(0.99);
});

test("a stretched blob gets its centre, and an ellipse along it", () => {
  const blob = drawImage(
    121,
    121,
    (x, y) => 255 * Math.exp(-((x + y - 120) ** 2) / 400 - (x - y) ** 2 / 100),
  );
  const [[x, y, a11, a12, a21, a22]] = listed(
    covdet(blob, { method: "hessian", affine: true, maxFeatures: 1 }),
  );
  expect([x, y, a12]).toEqual([expect.closeTo(60, 1), expect.closeTo(60, 1), 0]);
  expect(Math.hypot(a21, a22) / a11).toBeCloseTo(1, 1);
  // A circle would give 0, and the blob itself 0.6, which the blur of the level lessens.
  expect(a21 / a11).toBeGreaterThan(0.3);
});

test("frames move with a shift, and with a mirror", () => {
  fc.assert(
    fc.property(fc.constantFrom(...METHODS), between(150, 250), between(80, 160), (method, left, top) => {
      const options = { method, firstOctave: 0 };
      const image = tileImage(camera, 161, 129, left, top);
      const isClear = ([x, y, scale]) => scale < 3 && x > 46 && x < 130 && y > 38 && y < 98;
      const wanted = listed(covdet(image, options)).filter(isClear);
      const shifted = listed(covdet(tileImage(camera, 161, 129, left + 16, top + 8), options));
      const mirrored = listed(
        covdet(
          drawImage(161, 129, (x, y) => image.data[161 * y + 160 - x]),
          options,
        ),
      );
      const shiftedBack = shifted.map(([x, y, ...shape]) => [x + 16, y + 8, ...shape]);
      const mirroredBack = mirrored.map(([x, ...rest]) => [160 - x, ...rest]);
      for (const found of [shiftedBack, mirroredBack])
        expect(shareOfFramesFound(framesOf(found), framesOf(wanted))).toBeGreaterThanOrEqual(0.98);
    }),
    { numRuns: 12 },
  );
});

test("patches of a ramp are the ramp along the frame, also mirrored, very long or far outside", () => {
  const rampAt = (x, y) => (x + 2 * y) / 1000;
  const ramp = {
    data: Float32Array.from({ length: 300 * 300 }, (_, at) => rampAt(at % 300, Math.floor(at / 300))),
    width: 300,
    height: 300,
  };
  const entry = fc.double({ min: -3, max: 3, noNaN: true });
  fc.assert(
    fc.property(entry, entry, entry, entry, between(1, 30), (a11, a12, a21, a22, resolution) => {
      fc.pre(Math.abs(a11 * a22 - a12 * a21) > 0.1);
      const { data, cols } = covdetPatches(ramp, [[150.3, 140.6, a11, a12, a21, a22]], {
        resolution,
        firstOctave: 0,
      });
      const side = 2 * resolution + 1;
      const wanted = Array.from({ length: cols }, (_, at) => {
        const u = (6 * ((at % side) - resolution)) / resolution;
        const v = (6 * (Math.floor(at / side) - resolution)) / resolution;
        return rampAt(150.3 + a11 * u + a12 * v, 140.6 + a21 * u + a22 * v);
      });
      expect(maxDifference(data, wanted)).toBeLessThan(1e-5);
    }),
    { numRuns: 20 },
  );
  const { data } = covdetPatches(
    ramp,
    [
      [-1e9, 150, 1, 0, 0, 1],
      [150, 150, 1e6, 0, 0, 1],
    ],
    { resolution: 1 },
  );
  expect([data[3], data[12], data[13]]).toEqual([
    expect.closeTo(0.3, 2),
    expect.closeTo(0.3, 2),
    expect.closeTo(0.45, 4),
  ]);
});

test("given frames are described as detected ones are, in each of their forms", () => {
  const found = covdet(crop, { affine: true, orientation: true, descriptor: "sift" });
  expect(covdet(crop, { frames: found.frames, descriptor: "sift" }).descriptors).toEqual(found.descriptors);
  expect(covdet(crop, { frames: found.frames, descriptor: "patch" }).descriptors).toEqual(
    covdetPatches(crop, found.frames),
  );
  const shapeOf = (frame) => listed(covdet(crop, { frames: [[5, 6, ...frame]] }))[0].slice(2);
  expect([[], [2], [2, 0], [4, 2, 10]].map(shapeOf)).toEqual([
    [1, 0, 0, 1],
    [2, 0, 0, 2],
    [2, 0, 0, 2],
    [2, 0, 1, 3],
  ]);
});

test("maxFeatures keeps the strongest, in their order", () => {
  const all = covdet(crop, { orientation: true });
  const strongest = [...all.peakScores.keys()]
    .sort((a, b) => Math.abs(all.peakScores[b]) - Math.abs(all.peakScores[a]))
    .slice(0, 30);
  expect(listed(covdet(crop, { orientation: true, maxFeatures: 30 }))).toEqual(
    listed(all).filter((_, row) => strongest.includes(row)),
  );
});

test("bytes are divided by 255, and a worker gives the same result", async () => {
  const options = { method: "harris-laplace", affine: true, descriptor: "sift" };
  expect(await covdetAsync(crop, options)).toEqual(covdet(asUnitFloats(crop), options));
});

test("an image of any small size gives a result, and under 16 pixels no frames", () => {
  fc.assert(
    fc.property(
      between(1, 40),
      between(1, 40),
      fc.constantFrom(...METHODS),
      between(-2, 3),
      (width, height, method, firstOctave) => {
        const image = noiseImage(width, height, 1);
        const { frames, descriptors } = covdet(image, {
          method,
          firstOctave,
          affine: true,
          orientation: true,
          descriptor: "sift",
        });
        if (Math.min(width, height) < 16) expect(frames.rows).toBe(0);
        expect(descriptors.data.every(Number.isFinite)).toBe(true);
        const patches = covdetPatches(
          image,
          [
            [0, 0, 1],
            [width, height, 50],
          ],
          { method, firstOctave },
        );
        expect(patches.data.every((value) => value >= 0 && value <= 1.001)).toBe(true);
      },
    ),
  );
});

test("refuses NaN, singular frames and unknown methods", () => {
  expect(thrown(() => covdetPatches(crop, [[1, 1, 2, 4, 1, 2]]))).toMatch(/row 0, is singular/);
  expect(thrown(() => covdetPatches(crop, [[1, Number.NaN]]))).toMatch(/frames, row 0, column 1/);
  expect(thrown(() => covdet(crop, { method: "harris" }))).toMatch(/INVALID_OPTION: method/);
  const image = asUnitFloats(crop);
  image.data[130] = Number.NaN;
  expect(thrown(() => covdet(image))).toMatch(/image.data at x 1, y 1/);
});
