import { photo, tileImage } from "@vl/fixtures";
import { mser, mserAsync } from "@vl/mser";
import { expect, onTestFinished, test, vi } from "vitest";

const colour = tileImage(await photo("coffee.png"), 160, 120, 200, 100);
const volume = { data: Uint16Array.from(colour.data, (value) => 3 * value), dims: [30, 16, 120] };

test.each([
  [colour, {}],
  [colour, { polarity: "bright", connectivity: "face" }],
  [volume, { minPixels: 10 }],
])("any number of threads gives the same result, %#", async (input, options) => {
  const wanted = mser(input, options);
  expect(wanted.regions.length).toBeGreaterThan(0);
  for (const threads of [1, 4]) expect(await mserAsync(input, { ...options, threads })).toEqual(wanted);
});

test("a host without shared memory gives the same result", async () => {
  vi.stubGlobal("SharedArrayBuffer", undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  for (const threads of [1, 2]) expect(await mserAsync(colour, { threads })).toEqual(mser(colour));
});

test("the caller may overwrite the image at once, or abort", async () => {
  const image = { ...colour, data: colour.data.slice() };
  const controller = new AbortController();
  const [pending, stopped] = [mserAsync(image), mserAsync(image, { signal: controller.signal })];
  image.data.fill(0);
  controller.abort("enough");
  await expect(stopped).rejects.toBe("enough");
  expect(await pending).toEqual(mser(colour));
  expect(() => mser(colour, { threads: 2 })).toThrow(/threads/);
});
