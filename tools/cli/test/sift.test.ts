import { decodePgm, encodePgm } from "@vl/core/pgm";
import { dsift } from "@vl/dsift";
import { grayPhoto, rowsOf, tileImage } from "@vl/fixtures";
import { describeSift, sift } from "@vl/sift";
import sharp from "sharp";
import { expect, test } from "vitest";
import { formatEachByte, formatGeneral } from "../src/vlfeat/numbers";
import { ownSamples, shell } from "./shell";

const camera = await grayPhoto("camera.png");
const image = tileImage(camera, 80, 64, 200, 110);
const features = sift(image, { firstOctave: -1 });
const [frames, descriptors] = [rowsOf(features.frames), rowsOf(features.descriptors)];
const withImage = (more) => shell({ "a.pgm": encodePgm(image), ...more });
const lines = (rows) => rows.map((row) => `${row.map(formatGeneral).join(" ")} \n`).join("");

test("the text, binary and .npy files, and the meta file", () => {
  const { vl, text, bytes, npy } = withImage();
  vl(..."sift -o %.sift --frames --descriptors a.pgm --meta".split(" "));
  expect(text("a.sift")).toBe(lines(frames.map((frame, row) => [...frame, ...descriptors[row]])));
  expect([text("a.frame"), text("a.descr")]).toEqual([lines(frames), lines(descriptors)]);
  expect(text("a.meta")).toBe(
    "<sift\n  input       = 'a.pgm'\n  descriptors = 'a.descr'\n  frames      = 'a.frame'\n>\n",
  );
  vl(..."sift a.pgm --output=bin://b --descriptors=d.npy".split(" "));
  expect([bytes("b").length, bytes("b").readDoubleBE(160 + 8), [...bytes("b").subarray(32, 160)]]).toEqual([
    160 * frames.length,
    frames[1][1],
    descriptors[0],
  ]);
  expect(npy("d.npy")).toMatchObject({ shape: [frames.length, 128], data: features.descriptors.data });
});

test("--gss writes each level, and the .sift file as the original does", () => {
  const { vl, list, bytes } = withImage();
  vl(..."sift a.pgm -O2 -S 2 --gss".split(" "));
  expect(list()).toEqual(["a.pgm", "a.sift", "a_-1_000.pgm", "a_-1_001.pgm", "a_00_000.pgm", "a_00_001.pgm"]);
  expect(decodePgm(bytes("a_-1_000.pgm"))).toMatchObject({ width: 160, height: 128 });
});

test("frames are read from text, binary and empty files, sorted by scale", () => {
  const binary = Buffer.from(Float64Array.of(30, 30, 5, 1, 20, 25, 2, 0).buffer).swap64();
  const { json, vl } = withImage({
    "a.frame": "30 30 5 1\r\n20 25 2 0\r\n",
    b: binary,
    empty: "",
    short: "1 2 3",
  });
  const wanted = [
    ...describeSift(
      image,
      {
        frames: [
          [20, 25, 2, 0],
          [30, 30, 5, 1],
        ],
      },
      { firstOctave: -1 },
    ).descriptors.data,
  ];
  for (const flag of ["--read-frames", "--read-frames=bin://b"])
    expect(json("sift", flag, "a.pgm")[0].descriptors.data).toEqual(wanted);
  expect(json("sift", "a.pgm", "--read-frames=empty")[0].frames.rows).toBe(0);
  expect(vl("sift", "a.pgm", "--read-frames=short").stderr).toMatch(
    /short: it ends in the middle of a frame/,
  );
  expect(vl("sift", "a.pgm", "--read-frames", "--frames").stderr).toMatch(/a.frame: it is one of the inputs/);
});

test("a key file is in Lowe's conventions, and matches its own image", () => {
  const { vl, text, json } = withImage();
  vl("sift", "a.pgm", "--keys");
  const [header, frame, first] = text("a.key")
    .split("\n")
    .map((line) => line.trim().split(" ").map(Number));
  const [x, y, , angle] = frames[0];
  expect([header, frame.slice(0, 2), Math.sin(frame[3])]).toEqual([
    [frames.length, 128],
    [expect.closeTo(y), expect.closeTo(x)],
    expect.closeTo(-Math.sin(angle)),
  ]);
  expect([first.length, ...first.slice(0, 3)]).toEqual([
    20,
    descriptors[0][0],
    descriptors[0][7],
    descriptors[0][6],
  ]);
  const [{ squaredDistances }] = json("match", "a.key", "a.pgm", "--first-octave", "-1");
  expect([squaredDistances.length > frames.length / 2, Math.max(...squaredDistances)]).toEqual([true, 0]);
});

test("match finds a shift, and draws both images", async () => {
  const { vl, npy, bytes } = withImage({ "b.pgm": encodePgm(tileImage(camera, 100, 72, 192, 102)) });
  vl(..."match a.pgm b.pgm --mutual --max-ratio 0.5 -o m.npy --draw m.png".split(" "));
  const shifts = rowsOf({ data: npy("m.npy").data, rows: npy("m.npy").shape[0], cols: 4 }).map(
    ([x, y, toX, toY]) => Math.hypot(toX - x - 8, toY - y - 8),
  );
  expect([shifts.length > 10, Math.max(...shifts) < 1]).toEqual([true, true]);
  expect(await sharp(bytes("m.png")).metadata()).toMatchObject({ width: 180, height: 72 });
});

test("dsift passes on every option", () => {
  const { json, npy } = withImage();
  const wanted = dsift(image, {
    step: [9, 7],
    binSize: 4,
    bounds: { min: [1, 2], max: [60, 50] },
    geometry: { x: 2, y: 3, orientations: 4 },
    window: "flat",
    windowSize: 1,
  });
  const [{ frames }] = json(
    ..."dsift a.pgm --step 9,7 --bin-size 4 --bounds 1,2,60,50 --geometry 2,3,4 --window flat --window-size 1 -o %.npy --draw g.png".split(
      " ",
    ),
  );
  expect([frames.data, npy("a.npy").data]).toEqual([[...wanted.frames.data], wanted.descriptors.data]);
});

test.each([
  [0, "0"],
  [100.0625, "100.062"],
  [100.1875, "100.188"],
  [-0.00012345678, "-0.000123457"],
  [1e-5, "1e-05"],
  [999999.5, "1e+06"],
  [255, "255"],
  [0.0001, "0.0001"],
  [9.9999996, "10"],
  [999998.7, "999999"],
  [-1234.5678, "-1234.57"],
  [0.1234565, "0.123456"],
  [1.000005, "1.00001"],
])("%d is written as C's %%g writes it", (value, text) => expect(formatGeneral(value)).toBe(text));

test("the command's own results are read back as the same frames", () => {
  const { sh, json, text } = withImage({ "b.pgm": encodePgm(tileImage(camera, 60, 60, 192, 102)) });
  sh(
    "vl sift b.pgm a.pgm --json > all.json; vl sift a.pgm --frames=f.json --descriptors=d.csv -o both.csv --meta=m.json",
  );
  expect(json("sift", "a.pgm", "--read-frames=all.json")[0].descriptors.data).toEqual([
    ...features.descriptors.data,
  ]);
  expect([JSON.parse(text("f.json")), text("d.csv"), JSON.parse(text("m.json")).frames]).toEqual([
    frames,
    `${descriptors.join("\n")}\n`,
    "f.json",
  ]);
  for (const name of ["f.json", "both.csv"])
    expect(json("sift", "a.pgm", `--read-frames=${name}`)[0].frames.data).toEqual(
      frames.toSorted((a, b) => a[2] - b[2]).flat(),
    );
});

test("COLMAP's frames lose their half pixel, and short lines are not run together", () => {
  const { json, vl } = withImage(ownSamples("colmap.txt", "three-columns.txt"));
  expect(json("sift", "a.pgm", "--read-frames=colmap.txt")[0].frames.data).toEqual([100, 300, 2, 0.5]);
  expect(vl("sift", "a.pgm", "--read-frames=three-columns.txt").stderr).toMatch(/line 1 has 3 numbers/);
});

test("every byte is written in decimal, with a space after it", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  expect(formatEachByte(bytes)).toBe(`${bytes.join(" ")} `);
});
