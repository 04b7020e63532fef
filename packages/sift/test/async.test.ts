import { grayPhoto, photo, tileImage } from "@vl/fixtures";
import { sift, siftAsync } from "@vl/sift";
import { expect, test } from "vitest";

const camera = await grayPhoto("camera.png");
const bytesOf = ({ frames, descriptors, octaves, levels }) =>
  [frames.data, descriptors.data, octaves, levels].map((array) =>
    Buffer.from(array.buffer).toString("base64"),
  );

test.each([
  ["two octaves in stripes", () => tileImage(camera, 501, 2203), {}],
  [
    "a doubled colour photo",
    async () => tileImage(await photo("coffee.png"), 301, 677),
    { firstOctave: -1, root: true },
  ],
  ["quadrupled", () => tileImage(camera, 90, 333, 200, 0), { firstOctave: -2, levels: 2 }],
  ["halved", () => tileImage(camera, 603, 2501), { firstOctave: 1, octaves: 1 }],
  ["the strongest", () => tileImage(camera, 512, 1536), { maxFeatures: 300 }],
  ["no octaves", () => camera, { octaves: 0 }],
  ["one pixel", () => tileImage(camera, 1, 1), {}],
])("any number of threads gives the same bytes: %s", async (_, make, options) => {
  const image = await make();
  const wanted = bytesOf(sift(image, options));
  for (const threads of [1, 3])
    expect(bytesOf(await siftAsync(image, { ...options, threads }))).toEqual(wanted);
});

test("the caller may overwrite the image at once", async () => {
  const image = tileImage(camera, 400, 900);
  const wanted = bytesOf(sift(image));
  const pending = siftAsync(image, { threads: 2 });
  image.data.fill(0);
  expect(bytesOf(await pending)).toEqual(wanted);
});

test("bad samples, bad options and an abort reject", async () => {
  const data = new Float32Array(400 * 900).fill(Number.NaN, 400 * 850 + 3, 400 * 850 + 4);
  await expect(siftAsync({ data, width: 400, height: 900 }, { threads: 2 })).rejects.toThrow(/x 3, y 850/);
  await expect(siftAsync(camera, { thread: 2 })).rejects.toMatchObject({ code: "INVALID_OPTION" });
  const controller = new AbortController();
  const pending = siftAsync(camera, { signal: controller.signal });
  controller.abort("enough");
  await expect(pending).rejects.toBe("enough");
});
