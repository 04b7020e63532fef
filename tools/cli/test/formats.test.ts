// The pictures in files/ have a square of 6 × 6.
import { encodePgm } from "@vl/core/pgm";
import { drawImage } from "@vl/fixtures";
import sharp from "sharp";
import { expect, test } from "vitest";
import { encoder, npyFile, samples, shell } from "./shell";

const square = drawImage(20, 20, (x, y) => (x > 6 && x < 13 && y > 6 && y < 13 ? 20 : 200));
const found = ({ regions }) => regions.map(({ polarity, area }) => `${polarity} ${area}`).join();

test("floats, deep and signed samples give their dark square", () => {
  const names = ["float.tif", "packed-12.tif", "signed-rgb.tif", "24-bit.tif", "nan.tif", "half-floats.tif"];
  expect(
    shell(samples(...names))
      .json("mser", ...names)
      .map(found),
  ).toEqual(names.map(() => "dark 36"));
});

test("bands are named and picked, and a turned page stands upright", () => {
  const { json, vl } = shell(samples("two-bands.tif", "turned.tif", "rgb-infrared.tif"));
  const [bands, turned] = json("mser", "two-bands.tif", "turned.tif");
  expect(bands.regions).toMatchObject([{ polarity: "bright", area: 36, level: 3000 }]);
  expect(turned).toMatchObject({ width: 37, height: 45, regions: [{ mean: [28.5, 22.5] }] });
  expect([3, 4].map((band) => found(json("mser", "rgb-infrared.tif", `--band=${band}`)[0]))).toEqual([
    "dark 36",
    "",
  ]);
  expect(vl("mser", "two-bands.tif", "--band", "3").stderr).toMatch(/--band is 3, and it has 2 bands/);
});

test("what may mislead gets a note, and what is not read is named with a remedy", () => {
  const notes = {
    "two-bands.tif": /of its 2 bands, band 1 is read; --band/,
    "float.tif": /from 20 to 200, are scaled to levels 0 to 255/,
    "packed-12.tif": /try --delta 57/,
    "nan.tif": /2 samples are missing or infinite/,
    "stack.tif": /first of its 5 pages.*--volume/,
    "logo.png": /--background black/,
    "gap.jpg": /is damaged/,
    "raw.dng": /camera's raw file.*develop it/,
    "lzma.tif": /LZMA compression is unsupported; save it with/,
  };
  const files = {
    ...samples(...Object.keys(notes)),
    "renamed.tif": samples("raw.dng")["raw.dng"],
    "a.jxl": Buffer.of(255, 10, 0),
    "deep.npy": npyFile("|u1", false, "5, 8, 10", square.data),
  };
  const { vl, json } = shell(files);
  const { stderr } = vl("mser", ...Object.keys(files));
  const more = {
    "renamed.tif": notes["raw.dng"],
    "a.jxl": /JPEG XL is unsupported; convert/,
    "deep.npy": /--band.*--volume/,
  };
  for (const [name, note] of Object.entries({ ...notes, ...more }))
    expect(stderr).toMatch(new RegExp(`^vl: ${name}: .*${note.source}`, "m"));
  expect(vl("mser", "packed-12.tif", "--delta", "5").stderr).toBe("");
  expect(found(json("mser", "logo.png", "--background", "black")[0])).toBe("bright 36");
});

test("a sound JPEG with stray bytes is not called damaged", async () => {
  const jpeg = await encoder(square).jpeg().toBuffer();
  const at = jpeg.indexOf(Buffer.of(0xff, 0xda));
  expect(
    shell({ "a.jpg": Buffer.concat([jpeg.subarray(0, at), Buffer.of(0, 0), jpeg.subarray(at)]) }).vl(
      "mser",
      "a.jpg",
    ),
  ).toMatchObject({ status: 0, stderr: "" });
});

test("the limit on pixels holds for the header alone", () => {
  const { vl } = shell({ "over.pgm": "P5 16384 16383 255 ", "under.pgm": "P5 16383 16383 255 " });
  expect(vl("mser", "over.pgm", "under.pgm").stderr).toMatch(
    /over.pgm: .*which is the limit\n.*under.pgm: .*truncated/,
  );
});

test("stacks, arrays and folders of slices are volumes, with masks", async () => {
  const slices = [0, 1, 1, 1, 0].map((isInside) => (isInside ? square : drawImage(20, 20, () => 200)));
  const { json, npy, bytes, vl } = shell({
    ...samples("stack.tif", "hyperstack.tif.gz", "one-directory.tif.gz"),
    "a.npy": npyFile("|u1", false, "5, 20, 20", Buffer.concat(slices.map(({ data }) => data))),
    ...Object.fromEntries(slices.map((slice, index) => [`slices/${index + 8}.pgm`, encodePgm(slice)])),
    "odd/1.pgm": encodePgm(square),
    "odd/2.pgm": "P2 1 1 9 1",
  });
  const results = json(
    ..."mser --volume stack.tif one-directory.tif.gz a.npy slices/ --labels %-mask.npy --draw %.png".split(
      " ",
    ),
  );
  expect(results.map((result) => [found(result), result.regions[0].mean[2]])).toEqual(
    Array(4).fill(["dark 108", 2]),
  );
  expect(npy("slices-mask.npy")).toMatchObject({
    shape: [5, 20, 20],
    data: Uint32Array.from(
      slices.flatMap(({ data }) => [...data]),
      (value) => value < 99,
    ),
  });
  expect(
    [1, 2].map((band) => found(json("mser", "--volume", "hyperstack.tif.gz", `--band=${band}`)[0])),
  ).toEqual(["dark 72", "dark 108"]);
  vl(..."mser --volume stack.tif --labels mask.tif".split(" "));
  expect(await sharp(bytes("mask.tif")).metadata()).toMatchObject({ pages: 5, depth: "ushort" });
  expect(vl("mser", "--volume", "odd").stderr).toMatch(/2.pgm is 1×1, and odd\/1.pgm is 20×20/);
});

test("12 bits in 16 are drawn over their own range, and quick shift hints at its ratio", async () => {
  const { vl, bytes } = shell({
    "a.pgm": encodePgm({ ...square, data: Uint16Array.from(square.data, (value) => 16 * value) }),
  });
  vl("mser", "a.pgm", "--draw", "a.png");
  expect((await sharp(bytes("a.png")).raw().toBuffer())[0]).toBe(255);
  expect(vl("quickshift", "a.pgm").stderr).toMatch(/little contrast; try --ratio 11/);
});
