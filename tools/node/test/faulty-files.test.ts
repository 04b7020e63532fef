// Files that their decoders misread unless they are helped.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { readArray, readImage } from "@vl/node";
import { expect, test } from "vitest";
import { folderOf, npyFile, samples } from "./files";

const bytesOf = (name) => samples(name)[name];
const quietly = (bytes) => readImage(bytes, { onWarning() {} });

test("a BMP's colour masks count only with BI_BITFIELDS", async () => {
  const bytes = bytesOf("long-header.bmp");
  const { data } = await readImage(bytes);
  expect([data[0], data.filter((value) => value < 100).length]).toEqual([200, 36]);
  expect(bytes.equals(bytesOf("long-header.bmp"))).toBe(true);
});

test("a run-length BMP that is cut before its last pixel is refused", async () => {
  await expect(readImage(bytesOf("cut-short.bmp"))).rejects.toThrow("ends too early");
  const whole = bytesOf("rle.bmp");
  for (let length = whole.readUInt32LE(10); length < whole.length - 8; length++)
    await expect(readImage(whole.subarray(0, length))).rejects.toThrow("truncated");
});

test("a BMP may have over 100 megapixels", { tags: ["slow"] }, async () => {
  const side = 10_016;
  const bytes = Buffer.alloc(62 + (side * side) / 8);
  bytes.write("BM");
  for (const [at, value] of Object.entries({ 10: 62, 14: 40, 18: side, 22: side, 26: 0x10001, 58: 0xffffff }))
    bytes.writeUInt32LE(value, Number(at));
  bytes[62] = 128;
  const { data, width } = await readImage(bytes);
  expect([width, data[0], data[side * (side - 1)]]).toEqual([side, 0, 255]);
});

test("a sparse TIFF's missing tile is its no-data value", async () => {
  const warnings = [];
  const { data } = await readImage(bytesOf("sparse.tif"), { onWarning: (message) => warnings.push(message) });
  expect([data[0], Math.min(...data), warnings.join()]).toEqual([
    1020,
    1020,
    expect.stringContaining("256 samples are missing"),
  ]);
});

test.each(["heic", "heis", "heim"])("a HEIC of the brand %s gives its primary image", async (brand) => {
  const bytes = bytesOf("two-images.heic");
  bytes.write(brand, 8);
  expect(await quietly(bytes)).toMatchObject({ width: 48, height: 32 });
});

test("a wrong checksum in a .npz or gzip file is an error", async () => {
  const packed = gzipSync(npyFile("|u1", false, "4, 2", new Uint8Array(8)));
  packed[packed.length - 6] ^= 1;
  const folder = folderOf({ ...samples("damaged.npz"), "a.npy.gz": packed });
  await expect(readArray(join(folder, "damaged.npz"))).rejects.toThrow("CRC");
  await expect(readImage(join(folder, "damaged.npz"))).rejects.toThrow("CRC");
  await expect(readArray(join(folder, "a.npy.gz"))).rejects.toThrow("damaged");
});
