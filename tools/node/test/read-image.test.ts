import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { toGray } from "@vl/core";
import { encodePgm } from "@vl/core/pgm";
import { drawImage, maxDifference, photo, photoPath, runProgram } from "@vl/fixtures";
import { mser } from "@vl/mser";
import { readImage, readVolume } from "@vl/node";
import { expect, test } from "vitest";
import { encoder, folderOf, npyFile, samples } from "./files";

// The pictures in files/ have a square of 6 × 6.
const square = drawImage(20, 20, (x, y) => (x > 6 && x < 13 && y > 6 && y < 13 ? 20 : 200));
// Edges lie on JPEG's blocks, so that the lossy files are exact too.
const isInk = (x, y) => (x >= 16 && x < 48 && y >= 16 && y < 32) || (x >= 64 && x < 80 && y >= 32 && y < 48);
const clean = drawImage(96, 64, (x, y) => (isInk(x, y) ? 0 : 255));
const shapes = ({ regions }) => regions.map(({ polarity, area, mean }) => ({ polarity, area, mean }));

async function readAll(files) {
  const folder = folderOf(files);
  return Promise.all(Object.keys(files).map(async (name) => [name, await readImage(join(folder, name))]));
}

/** The area of the one dark region, once the samples fill the range of a byte. */
function darkPixels(image) {
  const { data, width, height } = toGray(image);
  const low = Math.min(...data);
  const range = Math.max(...data) - low;
  const { regions } = mser({
    data: Uint8Array.from(data, (value) => Math.round((255 * (value - low)) / range)),
    width,
    height,
  });
  return regions.length === 1 && regions[0].polarity === "dark" ? regions[0].area : regions;
}

test("each kind of file gives its dark square", async () => {
  const tiffs =
    "rgb-infrared float packed-12 signed-big-endian-predictor half-floats float-predictor zstd planes signed-rgb packed-rgb-big-endian 24-bit white-is-zero nan";
  const others = "64-bit-tiles.tif.gz square.heic square.ppm bits.pbm text.pbm 1.bmp 24.bmp 32.bmp rle.bmp";
  const files = {
    ...samples(...tiffs.split(" ").map((name) => `${name}.tif`), ...others.split(" ")),
    "text.ppm": `P3 20 20 # wide\n999\n${[...square.data].map((value) => `${4 * value} 7 ${value}`).join("\n")}`,
    "bytes.npy": npyFile("|u1", false, "20, 20", square.data),
    "longs.npy": npyFile("<i8", false, "20, 20", BigInt64Array.from(square.data, BigInt)),
    "floats.npy": npyFile(
      "<f8",
      true,
      "20, 20, 3",
      Float64Array.from({ length: 1200 }, (_, at) => square.data[at % 400] / 255),
    ),
  };
  for (const [name, image] of await readAll(files)) expect(darkPixels(image), name).toBe(36);
});

test("files as people save them give the clean image's regions", async () => {
  const transparent = (channels) =>
    drawImage(96, 64, (x, y, c) => (c === channels - 1 && isInk(x, y) ? 255 : 0), channels);
  const files = {
    "plain.pgm": encodePgm(clean),
    "text.pgm": `P2\r\n# scan\r\n96 64\r\n255\r\n${clean.data.join(" ")}`,
    "palette.png": encoder(clean).png({ palette: true }),
    "1-bit.png": encoder(clean).png({ colours: 2 }),
    "1-bit.tif": encoder(clean).toColourspace("b-w").tiff({ bitdepth: 1, compression: "ccittfax4" }),
    "grey-alpha.png": encoder(transparent(2)).toColourspace("b-w").png(),
    "grey-alpha-16.png": encoder(transparent(2)).toColourspace("grey16").png(),
    "transparent.png": encoder(transparent(4)).png(),
    "interlaced.png": encoder(clean).png({ progressive: true }),
    "progressive.JPG": encoder(clean).jpeg({ progressive: true, quality: 100 }),
    "cmyk.jpg": encoder(clean).toColourspace("cmyk").jpeg({ quality: 100 }),
    "cmyk-profile.jpg": encoder(clean).withIccProfile("cmyk").toColourspace("cmyk").jpeg({ quality: 100 }),
    "cmyk.tiff": encoder(clean).toColourspace("cmyk").tiff({ compression: "lzw" }),
    "lossless.webp": encoder(clean).webp({ lossless: true }),
    "rotated.jpg": encoder(clean).rotate(-90).withMetadata({ orientation: 6 }).jpeg({ quality: 100 }),
    "café au lait [1].PNG": encoder(clean).png(),
    "misnamed.jpg": encoder(clean).png(),
  };
  for (const name of Object.keys(files)) files[name] = (await files[name].toBuffer?.()) ?? files[name];
  expect(mser(clean).regions).toHaveLength(2);
  for (const [name, image] of await readAll(files))
    expect(shapes(mser(image)), name).toEqual(shapes(mser(clean)));
});

test("a path, a URL, bytes and a Blob give the same image", async () => {
  const path = photoPath("coffee.png");
  const bytes = readFileSync(path);
  const { data } = await photo("coffee.png");
  const offset = Buffer.concat([Buffer.of(1), bytes]).subarray(1);
  for (const source of [
    path,
    pathToFileURL(path),
    pathToFileURL(path).href,
    offset,
    new Uint8Array(bytes).buffer,
    new Blob([bytes]),
  ]) {
    const image = await readImage(source);
    expect(image).toMatchObject({
      width: 600,
      height: 400,
      channels: 3,
      original: { width: 600, height: 400 },
    });
    expect(maxDifference(image.data, data)).toBe(0);
  }
});

test("bytes need no name for any format", async () => {
  for (const [name, bytes] of Object.entries(
    samples("square.heic", "zstd.tif", "64-bit-tiles.tif.gz", "rle.bmp"),
  ))
    expect(darkPixels(await readImage(bytes)), name).toBe(36);
});

test.each([false, true])("maxSide reduces an upright photo, with fast: %s", async (fast) => {
  const jpeg = await encoder(await photo("coffee.png"))
    .withMetadata({ orientation: 6 })
    .jpeg()
    .toBuffer();
  const original = { width: 400, height: 600 };
  expect(await readImage(jpeg, { maxSide: 150, fast })).toMatchObject({ width: 100, height: 150, original });
  expect(await readImage(jpeg, { maxSide: 999, fast })).toMatchObject({ ...original, original });
});

test("warnings name the file and the option, and never a flag", async () => {
  const files = samples("two-bands.tif", "stack.tif", "logo.png", "gap.jpg");
  const folder = folderOf(files);
  const warnings = [];
  for (const name of Object.keys(files))
    await readImage(join(folder, name), { onWarning: (message) => warnings.push(message) });
  const wanted = [
    /two-bands.tif: .*`band` picks/,
    /stack.tif: .*`readVolume`/,
    /logo.png: .*`background: "black"`/,
    /gap.jpg: .*damaged/,
  ];
  expect(warnings).toEqual(wanted.map((pattern) => expect.stringMatching(pattern)));
  expect((await readVolume(join(folder, "stack.tif"))).dims).toEqual([20, 20, 5]);
});

test.each([
  ["gone.png", {}, "INVALID_FILE", /^gone.png: no such file/],
  [Buffer.from("hello"), {}, "INVALID_FILE", /not an image/],
  [new Uint8Array(0), {}, "INVALID_FILE", /empty/],
  [samples("raw.dng")["raw.dng"], {}, "INVALID_FILE", /raw file/],
  [Buffer.from("P5 16384 16383 255 "), {}, "LIMIT_EXCEEDED", /the limit/],
  [photoPath("coffee.png"), { band: 4 }, "INVALID_OPTION", /`band` is 4, and it has 3 bands/],
  [samples("logo.png")["logo.png"], { background: "nope" }, "INVALID_OPTION", /must be a colour/],
  ["a.png", { maxside: 4 }, "INVALID_OPTION", /Did you mean "maxSide"/],
  [new URL("https://localhost/a.png"), {}, "INVALID_INPUT", /Fetch a remote file first/],
  [{ data: [] }, {}, "INVALID_INPUT", /source must be a path/],
])("bad input %# is a VlError", async (source, options, code, message) => {
  await expect(readImage(source, options)).rejects.toMatchObject({
    name: "VlError",
    code,
    message: expect.stringMatching(message),
  });
});

test("no decoder loads before a file needs it", () => {
  const program = `import { createRequire } from "node:module";
    const loaded = () => Object.keys(createRequire(process.cwd() + "/").cache).join();
    const { readImage } = await import("@vl/node");
    await readImage(Buffer.from("P2 1 1 9 1"));
    console.log(loaded() === "");
    await readImage(${JSON.stringify(photoPath("text.png"))});
    console.log(/sharp/.test(loaded()), /heif|geotiff|yauzl/.test(loaded()));`;
  expect(runProgram(new URL("..", import.meta.url), program)).toBe("true\ntrue false");
});
