import { encodePgm } from "@vl/core/pgm";
import { drawImage, noiseImage } from "@vl/fixtures";
import sharp from "sharp";
import { expect, test } from "vitest";
import { encoder, shell } from "./shell";

// Edges lie on JPEG's blocks, so that the lossy files are exact too.
const isInk = (x, y) => (x >= 16 && x < 48 && y >= 16 && y < 32) || (x >= 64 && x < 80 && y >= 32 && y < 48);
const clean = drawImage(96, 64, (x, y) => (isInk(x, y) ? 0 : 255));

test("16-bit files keep every bit", async () => {
  const deep = { ...clean, data: Uint16Array.from(clean.data, (v) => (v ? 1050 : 1030)) };
  const grey = () => encoder(deep).toColourspace("grey16");
  const colour = {
    ...deep,
    channels: 3,
    data: Uint16Array.from({ length: 96 * 64 * 3 }, (_, i) => deep.data[Math.floor(i / 3)]),
  };
  const files = {
    "a.pgm": encodePgm(deep),
    "b.png": await grey().png().toBuffer(),
    "c.tiff": await grey().tiff({ compression: "lzw" }).toBuffer(),
    "d.png": await encoder(colour).toColourspace("rgb16").png().toBuffer(),
  };
  for (const { file, regions } of shell(files).json("mser", ...Object.keys(files))) {
    expect(
      regions.map(({ level }) => level),
      file,
    ).toEqual([1030, 1030]);
  }
});

test("each bad file gets one line, and the rest are processed", async () => {
  const half = async (pipeline) => (await pipeline.toBuffer()).subarray(0, 3000);
  const noise = () => encoder(noiseImage(200, 200, 1));
  const { vl, list } = shell({
    "cut.png": await half(noise().png()),
    "cut.jpg": await half(noise().jpeg()),
    "cut.pgm": "P5 9 9 255 abc",
    "notes.png": "hello",
    "empty.png": "",
    "bare/notes.txt": "",
    "good.pgm": encodePgm(clean),
  });
  const { status, stdout, stderr } = vl(
    "mser",
    "cut.png",
    "cut.jpg",
    "cut.pgm",
    "notes.png",
    "empty.png",
    "no\nfile",
    "bare",
    "good.pgm",
    "--frames",
  );
  expect(status).toBe(1);
  expect(stderr.trim().split("\n")).toEqual(
    [
      /bare: .*no images/,
      /cut.png: .*truncated/,
      /cut.jpg: .*truncated/,
      /cut.pgm: .*truncated/,
      /notes.png: not an image/,
      /empty.png: .*empty/,
      /no\\x0afile: no such file/,
    ].map((line) => expect.stringMatching(line)),
  );
  expect(stdout).toMatch(/^good.pgm \(96×64\): 2 regions/);
  expect(list().filter((name) => !/\.(png|jpg|pgm)$/.test(name))).toEqual(["bare", "good.frame"]);
});

test("--draw outlines the regions and leaves the rest", async () => {
  const { vl, bytes } = shell({ "a.pgm": encodePgm(clean) });
  expect(vl("mser", "a.pgm", "--draw", "%-regions.png").status).toBe(0);
  const { data, info } = await sharp(bytes("a-regions.png")).raw().toBuffer({ resolveWithObject: true });
  const at = (x, y) => [...data.subarray((y * 96 + x) * info.channels).subarray(0, 3)];
  expect([info.width, info.height, at(2, 2), at(31, 23)]).toEqual([96, 64, [255, 255, 255], [0, 0, 0]]);
  expect(at(50, 23)[2]).toBeLessThan(100);
});
