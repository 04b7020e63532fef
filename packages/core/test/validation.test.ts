import { runInNewContext } from "node:vm";
import { toGray } from "@vl/core";
import { checkImage, checkMatrix, checkOptionNames } from "@vl/core/authoring";
import { thrown } from "@vl/fixtures";
import { expect, test } from "vitest";

test("grey is the rounded luma of integers, the plain luma of floats, and ignores alpha", () => {
  const gray = (data) => toGray({ data, width: 1, height: 1 }).data;
  expect(gray(Uint8Array.of(255, 0, 0))).toEqual(Uint8Array.of(76));
  expect(gray(Uint8ClampedArray.of(0, 255, 0, 0))).toEqual(Uint8ClampedArray.of(150));
  expect(gray(Uint16Array.of(65535, 65535, 65535))).toEqual(Uint16Array.of(65535));
  expect(gray(Buffer.of(9, 200))).toEqual(Uint8Array.of(9));
  expect(gray(Float64Array.of(0, 0, 1))).toEqual(Float64Array.of(0.114));
  expect([...gray(runInNewContext("Uint8Array.of(5)"))]).toEqual([5]);
});

test.each([
  [{ data: new Uint8Array(13), width: 2, height: 2 }, /2 × 2 × 3 = 12; got 13/],
  [{ data: new Uint8Array(8), width: 2, height: 2, channels: 1 }, /16-bit samples need a Uint16Array/],
  [{ data: new Uint8Array(20), width: 2, height: 2, channels: 5 }, /channels must be at most 4/],
  [{ data: new Uint8Array(0), width: 0, height: 2 }, /width must be a whole number of at least 1; got 0/],
  [{ data: [1], width: 1, height: 1 }, /Convert with Uint8Array.from/],
  [{ data: new Uint8Array(4), width: 2, height: 2, channels: 1, palette: [[0, 0, 0]] }, /palette indices/],
  [Buffer.from("PNG"), /decoded pixels/],
])("bad image %# names the cause", (image, cause) => {
  expect(thrown(() => checkImage("image", image))).toMatch(cause);
});

test("pixels that a decoder has already expanded may keep their palette", () => {
  expect(checkImage("image", { data: new Uint8Array(4), width: 1, height: 1, palette: true }).channels).toBe(
    4,
  );
});

test("rows are packed, in their own type if it is allowed", () => {
  expect(
    checkMatrix(
      "m",
      [
        [1, 2],
        [3, 4],
      ],
      [Uint8Array],
    ),
  ).toEqual({ data: Uint8Array.of(1, 2, 3, 4), rows: 2, cols: 2 });
  expect(checkMatrix("m", [Float32Array.of(0.5)], [Float64Array, Float32Array]).data).toEqual(
    Float32Array.of(0.5),
  );
  expect(checkMatrix("m", [], [Uint8Array]).rows).toBe(0);
});

test("matrices are stacked, if their columns agree", () => {
  const part = (cols, ...values) => ({ data: Uint8Array.from(values), rows: values.length / cols, cols });
  expect(checkMatrix("m", [part(9), part(2, 1, 2), part(2, 3, 4)], [Uint8Array])).toEqual(
    part(2, 1, 2, 3, 4),
  );
  expect(thrown(() => checkMatrix("m", [part(1, 1), part(2, 1, 2)], [Uint8Array]))).toMatch(
    /m\[1\].cols must be 1/,
  );
});

test.each([
  [
    [
      [1, 2],
      [3, 256],
    ],
    /row 1, column 1, must be a whole number from 0 to 255; got 256/,
  ],
  [[[0.5]], /got 0.5/],
  [[["1"]], /got "1"/],
  [[[1, 2], [3]], /m\[1\].length must be 2/],
  [[1, 2], /m\[0\] must be a row/],
  [{ data: new Uint8Array(5), rows: 2, cols: 3 }, /2 × 3 = 6; got 5/],
  [{ data: new Float32Array(6), rows: 2, cols: 3 }, /must be Uint8Array; got a Float32Array/],
])("bad matrix %# names the cause", (matrix, cause) => {
  expect(thrown(() => checkMatrix("m", matrix, [Uint8Array]))).toMatch(cause);
});

test.each([
  ["max_iterations", "maxIterations"],
  ["iterations", "maxIterations"],
  ["sede", "seed"],
  ["K", "k"],
])("the option %s suggests %s", (typed, meant) => {
  expect(thrown(() => checkOptionNames({ [typed]: 1 }, ["k", "seed", "maxIterations"]))).toContain(
    `mean "${meant}"`,
  );
});
