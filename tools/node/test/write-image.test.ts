import { chmodSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { drawImage, maxDifference } from "@vl/fixtures";
import { readImage, writeImage } from "@vl/node";
import sharp from "sharp";
import { expect, test } from "vitest";
import { folderOf } from "./files";

const colour = drawImage(32, 16, (x, y, channel) => 40 + 2 * x + y + 30 * channel, 3);
const gray = drawImage(32, 16, (x, y) => 40 + 2 * x + y);
const deep = { ...gray, data: Uint16Array.from(gray.data, (value) => 257 * value) };
const floats = { ...gray, data: Float32Array.from(gray.data, (value) => value / 255) };

test.each([
  ["a.png", colour, colour, 0],
  ["a.TIF", colour, colour, 0],
  ["a.jpg", colour, colour, 4],
  ["a.webp", colour, colour, 4],
  ["a.npy", colour, colour, 0],
  ["a.pgm", gray, gray, 0],
  ["deep.png", deep, deep, 0],
  ["deep.tiff", deep, deep, 0],
  ["deep.pgm", deep, deep, 0],
  ["deep.jpg", deep, gray, 2],
  ["floats.npy", floats, floats, 0],
  ["floats.png", floats, gray, 0],
])("%s reads back", async (name, image, wanted, tolerance) => {
  const path = join(folderOf(), name);
  await writeImage(path, image);
  const read = await readImage(path);
  expect([read.width, read.height, read.channels]).toEqual([32, 16, wanted.channels]);
  expect(maxDifference(read.data, wanted.data)).toBeLessThanOrEqual(tolerance);
});

test.each([2, 4])("alpha in %d channels is kept in PNG, and lies on white in JPEG", async (channels) => {
  const folder = folderOf();
  const { data } = drawImage(8, 8, () => 0, channels);
  for (const name of ["a.png", "a.jpg"])
    await writeImage(join(folder, name), { data: new Uint8ClampedArray(data), width: 8, height: 8 });
  expect((await sharp(join(folder, "a.png")).stats()).isOpaque).toBe(false);
  expect((await readImage(join(folder, "a.jpg"))).data[0]).toBe(255);
});

test("a file is replaced with its mode, and a failure leaves it whole", async () => {
  const folder = folderOf({ "a.png": "old" });
  const path = join(folder, "a.png");
  chmodSync(path, 0o600);
  await expect(writeImage(path, { ...floats, data: floats.data.map(() => Number.NaN) })).rejects.toThrow(
    /NaN/,
  );
  await expect(writeImage(join(folder, "a.gif"), gray)).rejects.toThrow(/ends in .png/);
  await expect(writeImage(join(folder, "none/a.png"), gray)).rejects.toMatchObject({ name: "VlError" });
  expect(readFileSync(path, "utf8")).toBe("old");
  await writeImage(path, gray);
  expect([readdirSync(folder), statSync(path).mode & 0o777]).toEqual([["a.png"], 0o600]);
});
