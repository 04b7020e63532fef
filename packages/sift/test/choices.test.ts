import { grayPhoto, maxDifference, rowsOf, thrown, tileImage } from "@vl/fixtures";
import { describeRegions, describeSift, sift, siftFloat } from "@vl/sift";
import { expect, test } from "vitest";

const camera = await grayPhoto("camera.png");
const rowsIn = ({ frames, descriptors }) =>
  rowsOf(frames).map((frame, row) => `${frame} ${descriptors.data.subarray(128 * row, 128 * row + 128)}`);

test.each([
  ["kept", camera],
  ["made twice", tileImage(camera, 2800, 2600)],
])(
  "maxFeatures keeps the frames of highest contrast in the usual order, on levels that are %s",
  (_, image) => {
    // A keypoint's contrast must pass the threshold, and its sample four fifths of it.
    const strong = rowsIn(sift(image, { peakThreshold: 9 }));
    const kept = rowsIn(sift(image, { peakThreshold: 2, maxFeatures: strong.length }));
    const isKept = new Set(kept);
    expect(kept).toEqual(rowsIn(sift(image, { peakThreshold: 2 })).filter((row) => isKept.has(row)));
    expect(kept).toHaveLength(strong.length);
    expect(strong.filter((row) => isKept.has(row)).length).toBeGreaterThan(0.99 * strong.length);
  },
);

test("maxFeatures may be 0, 1, or more than there are", () => {
  expect([0, 1].map((maxFeatures) => sift(camera, { maxFeatures }).frames.rows)).toEqual([0, 1]);
  expect(sift(camera, { maxFeatures: 1e6 })).toEqual(sift(camera));
});

test("root gives the square roots of a descriptor divided by its sum", () => {
  const wanted = rowsOf(siftFloat(camera).descriptors).flatMap((row) => {
    const sum = row.reduce((a, b) => a + b);
    return row.map((value) => Math.sqrt(value / sum));
  });
  expect(maxDifference(siftFloat(camera, { root: true }).descriptors.data, wanted)).toBeLessThan(1e-6);
  const found = sift(camera, { root: true });
  expect(
    maxDifference(
      found.descriptors.data,
      wanted.map((value) => Math.min(255, 512 * value - 0.5)),
    ),
  ).toBeLessThan(0.501);
  expect(describeSift(camera, found, { root: true }).descriptors).toEqual(found.descriptors);
});

test("a region is described alike under a steep affine map, and its shape follows the map", () => {
  const pattern = (x, y) =>
    100 +
    60 * Math.tanh(x / 9 + Math.sin(y / 7)) +
    30 * Math.cos((x + 2 * y) / 11) * Math.exp(-((x - 9) ** 2 + y * y) / 900);
  const describeUnder = ([a, b, c, d]) => {
    const det = a * d - b * c;
    const data = Float32Array.from({ length: 400 * 400 }, (_, at) => {
      const [x, y] = [(at % 400) - 200, Math.floor(at / 400) - 200];
      return pattern((d * x - b * y) / det, (a * y - c * x) / det);
    });
    const covariance = [a * a + b * b, a * c + b * d, c * c + d * d].map((value) => 25 * value);
    return describeRegions({ data, width: 400, height: 400 }, [{ mean: [200, 200], covariance }], {
      root: true,
    });
  };
  const [a, b, c, d] = [2.5, 1.5, 0.4, 1.1];
  const [plain, slanted] = [describeUnder([1, 0, 0, 1]), describeUnder([a, b, c, d])];
  expect([[...slanted.sources], [...slanted.frames.data.subarray(0, 2)]]).toEqual([[0], [200, 200]]);
  expect(
    Math.hypot(...Array.from(plain.descriptors.data, (value, at) => value - slanted.descriptors.data[at])),
  ).toBeLessThan(40);
  const [p, q, r, s] = plain.shapes.data;
  expect(Math.hypot(p, r)).toBeCloseTo(10, 1);
  expect(
    maxDifference(slanted.shapes.data, [a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s]),
  ).toBeLessThan(1);
  expect(Math.tan(slanted.frames.data[3])).toBeCloseTo(slanted.shapes.data[2] / slanted.shapes.data[0]);
});

test("thin, huge and outlying regions are described, and bad ones are named", () => {
  const regions = [
    [
      [9, 9],
      [40, 0, 0],
    ],
    [
      [250, 250],
      [1e9, 0, 1e9],
    ],
    [
      [-5, 600],
      [90, 9, 90],
    ],
  ].map(([mean, covariance]) => ({ mean, covariance }));
  const { frames, shapes } = describeRegions(camera, regions);
  expect([...frames.data, ...shapes.data].every(Number.isFinite) && frames.rows > 0).toBe(true);
  expect(thrown(() => describeRegions(camera, [{ mean: [1, 2], covariance: [1, 5, 1] }]))).toMatch(
    /regions\[0\].covariance/,
  );
  expect(thrown(() => describeRegions(camera, [{ mean: [1, 2, 3], covariance: [1, 0, 1] }]))).toMatch(
    /regions\[0\].mean/,
  );
});
