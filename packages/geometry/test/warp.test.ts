import { maxDifference, noiseImage, thrown } from "@vl/fixtures";
import { composeTransforms, invertTransform, transformPoints, warpImage } from "@vl/geometry";
import fc from "fast-check";
import { expect, test } from "vitest";
import { drawing, map } from "./scenes";

const IDENTITY = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

function someMatrix(seed) {
  const { between } = drawing(seed);
  return IDENTITY.map((row, index) =>
    row.map((cell, col) => cell + between(-1, 1) * (index === 2 ? 0.004 : col === 2 ? 6 : 0.3)),
  );
}

function reference({ data, width, height, channels }, matrix, size, fill) {
  const inverse = invertTransform(matrix).data;
  return Float64Array.from({ length: size.width * size.height * channels }, (_, index) => {
    const pixel = Math.floor(index / channels);
    const [x, y] = map(inverse, [pixel % size.width, Math.floor(pixel / size.width)]);
    if (!(x >= -0.5 && y >= -0.5 && x <= width - 0.5 && y <= height - 0.5)) return fill;
    const at = (col, row) =>
      data[
        (Math.max(0, Math.min(row, height - 1)) * width + Math.max(0, Math.min(col, width - 1))) * channels +
          (index % channels)
      ];
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const along = (row) => at(left, row) * (left + 1 - x) + at(left + 1, row) * (x - left);
    return along(top) * (top + 1 - y) + along(top + 1) * (y - top);
  });
}

test.each([
  [Uint8Array, 0.53],
  [Uint8ClampedArray, 0.53],
  [Uint16Array, 0.5001],
  [Float32Array, 1e-4],
  [Float64Array, 1e-9],
])("%o is interpolated bilinearly, and filled outside", (Type, tolerance) => {
  const side = fc.integer({ min: 1, max: 30 });
  const property = fc.property(
    side,
    side,
    side,
    side,
    fc.integer({ min: 1, max: 5 }),
    fc.nat(999),
    (across, down, width, height, channels, seed) => {
      const noise = noiseImage(across, down, seed, channels);
      const image = { ...noise, data: Type.from(noise.data) };
      const warped = warpImage(image, someMatrix(seed), { width, height, fill: 77 });
      expect(warped).toMatchObject({ data: expect.any(Type), width, height, channels });
      expect(
        maxDifference(warped.data, reference(image, someMatrix(seed), { width, height }, 77)),
      ).toBeLessThanOrEqual(tolerance);
      expect(warpImage(image, IDENTITY, { width: across, height: down })).toEqual(image);
    },
  );
  fc.assert(property, { numRuns: 50 });
});

test("a transform and its inverse compose to the identity, also far from the origin", () => {
  const far = composeTransforms(
    [
      [1, 0, -1e6],
      [0, 1, -1e6],
      [0, 0, 1],
    ],
    someMatrix(1),
  );
  const points = [[1e6 + 3, 1e6 + 40]];
  expect(maxDifference(transformPoints(far, points).data, map(someMatrix(1).flat(), [3, 40]))).toBeLessThan(
    1e-7,
  );
  expect(
    maxDifference(transformPoints(invertTransform(far), transformPoints(far, points)).data, points[0]),
  ).toBeLessThan(1e-5);
  expect(
    maxDifference(composeTransforms(someMatrix(2), invertTransform(someMatrix(2))).data, IDENTITY.flat()),
  ).toBeLessThan(1e-12);
});

test.each([
  [
    () =>
      invertTransform([
        [0.1, 0.2, 0.3],
        [0.4, 0.5, 0.6],
        [0.7, 0.8, 0.9],
      ]),
    /matrix is singular/,
  ],
  [
    () =>
      transformPoints(
        [
          [1, 0, 0],
          [0, 1, 0],
        ],
        [],
      ),
    /must be 3 × 3; got 2 × 3/,
  ],
  [
    () => warpImage(noiseImage(2, 2, 1), IDENTITY.with(1, [0, Number.NaN, 0]), { width: 1, height: 1 }),
    /row 1, column 1/,
  ],
  [() => warpImage(noiseImage(2, 2, 1), IDENTITY, { width: 1, height: 1, fill: 256 }), /fill must be/],
  [() => warpImage(noiseImage(2, 2, 1), IDENTITY, { width: 1e6, height: 1e6 }), /^LIMIT_EXCEEDED/],
])("bad call %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));
