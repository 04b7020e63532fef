import { dsift, dsiftFloat } from "@vl/dsift";
import {
  maxDifference,
  noiseImage,
  referenceGradient,
  referenceNormalise,
  rowsOf,
  shareDirection,
  thrown,
  triangle,
} from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "./oracle-cases";
import recorded from "./recorded.json";

const between = (min, max) => fc.integer({ min, max });
const pair = (min, max) => fc.tuple(between(min, max), between(min, max));
const offsets = (size) => Array.from({ length: 2 * size - 1 }, (_, i) => i + 1 - size);
const clamp = (value, size) => Math.max(0, Math.min(size - 1, value));

/** The raw histogram centred at (x, y), straight from its definition. */
function referenceHistogram(image, [x, y], { binSize, geometry, window, windowSize }) {
  const weight = (cell, cells, offset, size) => {
    const gaussian = (at) => Math.exp(-((at / size + cell - (cells - 1) / 2) ** 2) / (2 * windowSize ** 2));
    const mean = offsets(size).reduce((sum, at) => sum + gaussian(at), 0) / (2 * size - 1);
    return triangle(offset / size) * (window === "flat" ? mean : gaussian(offset));
  };
  const histogram = new Float64Array(geometry.x * geometry.y * geometry.orientations);
  for (let cell = 0; cell < geometry.x * geometry.y; cell++) {
    const [i, j] = [cell % geometry.x, Math.floor(cell / geometry.x)];
    for (const v of offsets(binSize[1])) {
      for (const u of offsets(binSize[0])) {
        const p = clamp(x + (i - (geometry.x - 1) / 2) * binSize[0] + u, image.width);
        const [length, angle] = referenceGradient(
          image,
          p,
          clamp(y + (j - (geometry.y - 1) / 2) * binSize[1] + v, image.height),
        );
        const vote = length * weight(i, geometry.x, u, binSize[0]) * weight(j, geometry.y, v, binSize[1]);
        shareDirection(histogram, cell * geometry.orientations, geometry.orientations, angle, vote);
      }
    }
  }
  return histogram;
}

test.each(Object.entries(cases))("%s gives VLFeat's grid, norms and bytes", (name, [image, options]) => {
  const { frames, descriptors, norms } = dsift(image, options);
  expect([...frames.data]).toEqual(recorded[name].frames);
  expect(maxDifference(descriptors.data, Buffer.from(recorded[name].bytes, "base64"))).toBeLessThanOrEqual(1);
  expect(Math.max(...norms.map((norm, i) => Math.abs(norm / recorded[name].norms[i] - 1)))).toBeLessThan(
    1e-4,
  );
});

test("any geometry follows the definition, one direction and odd counts of them too", () => {
  const options = fc.record({
    step: pair(1, 6),
    binSize: pair(1, 5),
    geometry: fc.record({ x: between(1, 4), y: between(1, 4), orientations: between(1, 18) }),
    window: fc.constantFrom("gaussian", "flat"),
    windowSize: fc.constantFrom(1, 2, 5),
  });
  let seen = 0;
  const property = fc.property(pair(1, 26), fc.nat(), options, ([width, height], seed, options) => {
    const image = noiseImage(width, height, seed);
    const { frames, descriptors, norms } = dsiftFloat(image, options);
    const area =
      ((options.geometry.x - 1) * options.binSize[0] + 1) *
      ((options.geometry.y - 1) * options.binSize[1] + 1);
    const found = rowsOf(descriptors);
    for (const [row, frame] of rowsOf(frames).entries()) {
      const histogram = referenceHistogram(image, frame, options);
      expect(maxDifference(found[row], referenceNormalise(histogram))).toBeLessThan(2e-5);
      expect(Math.abs(norms[row] * area - histogram.reduce((a, b) => a + b))).toBeLessThanOrEqual(
        1e-5 * norms[row] * area,
      );
      seen++;
    }
    expect(dsift(image, options).descriptors.data).toEqual(
      Uint8Array.from(descriptors.data, (value) => Math.min(255, 512 * value)),
    );
  });
  fc.assert(property, { numRuns: 120 });
  expect(seen).toBeGreaterThan(500);
});

test("a faint patch after strong texture keeps its precision with the flat window", () => {
  const image = {
    width: 800,
    height: 12,
    data: Float32Array.from(noiseImage(800, 12, 1).data, (v, i) => (i % 800 < 760 ? v : v / 12750)),
  };
  const options = {
    binSize: [3, 3],
    geometry: { x: 4, y: 4, orientations: 8 },
    window: "flat",
    windowSize: 2,
  };
  const { frames, descriptors } = dsiftFloat(image, options);
  expect(
    maxDifference(
      descriptors.data.subarray(-128),
      referenceNormalise(referenceHistogram(image, frames.data.subarray(-2), options)),
    ),
  ).toBeLessThan(2e-5);
});

test("bounds are clipped to the image before the grid is laid out", () => {
  const image = noiseImage(20, 14, 1);
  expect(dsift(image, { step: 4, bounds: { min: [-3, -9], max: [99, 99] } })).toEqual(
    dsift(image, { step: 4 }),
  );
  expect(rowsOf(dsift(image, { bounds: { min: [9, 4], max: [50, 50] } }).frames)).toEqual([
    [13.5, 8.5],
    [14.5, 8.5],
  ]);
});

test("every size up to 16 × 16 gives its grid, which may be empty", () => {
  for (let size = 0; size < 256; size++) {
    const [width, height] = [1 + (size % 16), 1 + (size >> 4)];
    expect(dsift(noiseImage(width, height, size)).descriptors).toMatchObject({
      rows: Math.max(0, width - 9) * Math.max(0, height - 9),
      cols: 128,
    });
  }
});

test.each([
  [{ step: 0 }, /step must be a whole number from 1/],
  [{ binSize: [3] }, /binSize must be \[x, y\]/],
  [{ geometry: { t: 8 } }, /Unknown option "t"/],
  [{ bounds: [0, 0, 9, 9] }, /bounds must be an object/],
  [{ geometry: { orientations: 60000 } }, /^LIMIT_EXCEEDED.*gives 8281 descriptors, needs at least/],
])("%j is refused", (options, message) =>
  expect(thrown(() => dsift(noiseImage(100, 100, 1), options))).toMatch(message),
);
