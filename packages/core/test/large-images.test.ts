// Large images take other paths than small ones: kernels, in bands.
import { Random, setAllocator, setMemoryLimit, toGray } from "@vl/core";
import { integralImage, smooth } from "@vl/core/image";
import { maxDifference } from "@vl/fixtures";
import { afterEach, expect, test } from "vitest";

const random = new Random(1);
const noise = (width, height, channels = 1) => ({
  data: Uint8Array.from({ length: width * height * channels }, () => random.index(256)),
  width,
  height,
  channels,
});
const as = (Type, image) => ({ ...image, data: new Type(image.data) });

afterEach(() => {
  setAllocator(null);
  setMemoryLimit(null);
});

test.each([3, 4])("toGray rounds %i channels of bytes as it does shorts", (channels) => {
  const image = noise(401, 257, channels);
  const wanted = toGray(as(Uint16Array, image)).data;
  expect(maxDifference(toGray(image).data, wanted)).toBe(0);
  expect(maxDifference(toGray(as(Uint8ClampedArray, image)).data, wanted)).toBe(0);
  setMemoryLimit(1000);
  expect(maxDifference(toGray(image).data, wanted)).toBe(0);
});

test.each([
  [401, 257],
  [9, 9001],
  [40001, 3],
])("integralImage sums %i × %i bytes as it does shorts", (width, height) => {
  const image = noise(width, height);
  const wanted = integralImage(as(Uint16Array, image)).data;
  setAllocator((bytes) => new Uint8Array(bytes).fill(99).buffer);
  expect(maxDifference(integralImage(image).data, wanted)).toBe(0);
});

test.each([
  [61, 83, 1, 2],
  [5, 40, 3, [0, 9]],
  [70, 3, 2, [4, 30]],
])("smooth in bands agrees with doubles on %i × %i × %i", (width, height, channels, deviation) => {
  const image = noise(width, height, channels);
  const wanted = smooth(as(Float64Array, image), deviation).data;
  for (const Type of [Uint8Array, Uint16Array, Float32Array])
    expect(maxDifference(smooth(as(Type, image), deviation).data, wanted)).toBeLessThan(1e-3);
});

test("smooth names a bad sample in a late band", () => {
  const image = as(Float32Array, noise(21, 60));
  image.data[21 * 50 + 20] = Infinity;
  expect(() => smooth(image, 1)).toThrow(/x 20, y 50/);
});
