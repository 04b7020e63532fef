import { Random } from "@vl/core";
import { grayPhoto, photo, tileImage } from "@vl/fixtures";
import { superpixels, superpixelsAsync } from "@vl/quickshift";
import { expect, test } from "vitest";

const colour = tileImage(await photo("coffee.png"), 41, 203, 250, 100);
const gray = tileImage(await grayPhoto("camera.png"), 30, 150);

test.each([
  [colour, {}],
  [gray, { kernelSize: 1.2, maxDistance: 6.5, seed: 4 }],
  [gray, { maxDistance: Infinity }],
  [tileImage(gray, 1, 1), {}],
])("any number of threads gives the same result, %#", async (image, options) => {
  const wanted = superpixels(image, options);
  for (const threads of [1, 4])
    expect(await superpixelsAsync(image, { ...options, threads })).toEqual(wanted);
});

test("the caller's generator advances at once, as far as the twin takes it", async () => {
  const [first, second] = [new Random(7), new Random(7)];
  const wanted = superpixels(colour, { random: first });
  const pending = superpixelsAsync(colour, { random: second, threads: 2 });
  expect(second.uint32()).toBe(first.uint32());
  expect(await pending).toEqual(wanted);
});

test("a sample out of range is named before any work", async () => {
  const image = { data: Float32Array.of(0, 0.5, 1, 7), width: 2, height: 2 };
  await expect(superpixelsAsync(image)).rejects.toThrow(/x 1, y 1/);
});
