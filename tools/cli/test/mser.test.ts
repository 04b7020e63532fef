import { encodePgm } from "@vl/core/pgm";
import { drawImage, grayPhoto, photoPath } from "@vl/fixtures";
import { mser } from "@vl/mser";
import { expect, test } from "vitest";
import { formatFixed } from "../src/vlfeat/numbers";
import { encoder, shell } from "./shell";

const spots = drawImage(10, 10, (x, y) => (x < 3 && y === 0 ? 0 : x === 7 && y > 3 && y < 7 ? 255 : 100));
const withSpots = (more = {}) => shell({ "a.b.pgm": encodePgm(spots), ...more });
const FRAMES =
  "1.000000 0.000000 0.666667 0.000000 0.000000 \n7.000000 5.000000 0.000000 0.000000 0.666667 \n";

test("--json gives the library's result, with every option passed on", async () => {
  const flags =
    "-vd7x --min-area=0.0002 --max-pixels 900 --max-variation 0.6 --min-diversity 0.3 --bright-on-dark 0 --connectivity face";
  const options = {
    delta: 7,
    minArea: 0.0002,
    maxPixels: 900,
    maxVariation: 0.6,
    minDiversity: 0.3,
    polarity: "dark",
    connectivity: "face",
  };
  const [{ regions, stats }] = shell().json("mser", photoPath("coffee.png"), ...flags.split(" "));
  expect({ regions, stats }).toEqual(mser(await grayPhoto("coffee.png"), options));
});

test("frames, seeds and meta are VLFeat's files", () => {
  const { vl, text } = withSpots();
  expect(vl("mser", "--seeds=bin://%-%.s", "--meta", "--frames", "a.b.pgm").status).toBe(0);
  expect(text("a.b-a.b.s")).toBe("0 -47 ");
  expect(text("a.b.frame")).toBe(FRAMES);
  expect(text("a.b.meta")).toBe(
    "<mser\n  input = 'a.b.pgm'\n  seeds = 'a.b-a.b.s'\n  frames = 'a.b.frame'\n>\n",
  );
});

test.each([
  [[], []],
  [["--seeds"], ["a.b.mser"]],
  [["--meta"], ["a.b.frame", "a.b.meta"]],
  [["--frames=x", "--frames=a://", "--"], ["x"]],
])("%j writes %j", (flags, files) => {
  const { vl, list } = withSpots();
  expect(vl("mser", ...flags, "a.b.pgm").status).toBe(0);
  expect(list()).toEqual([...files, "a.b.pgm"].sort());
});

test("with neither polarity the files are empty", () => {
  const { vl, text } = withSpots();
  vl("mser", "a.b.pgm", "--frames", "--dark-on-bright=0", "--bright-on-dark=0");
  expect(text("a.b.frame")).toBe("");
});

test.each([
  [["--delta=-1"], /--delta/],
  [["--min-area", "60"], /from 0 to 1/],
  [["--frames=binary://"], /ascii or bin/],
  [["--meta=bin://"], /must be ascii/],
  [["--delt", "3"], /Did you mean --delta/],
  [["--draw", "out.txt"], /must end in/],
  [["--draw", "out.png", "a.b.pgm"], /needs a %/],
  [["--seeds=missing/%"], /cannot write missing\/a.b: its folder/],
  [["--seeds=%.pgm"], /cannot write the .pgm format/],
  [["--seeds=%.pgm", "--force"], /one of the inputs/],
  [[`--seeds=${"x".repeat(1024)}`], /1023 bytes/],
])("%j fails and leaves the old files whole", (flags, message) => {
  const { vl, list, text } = withSpots({ "a.b.frame": "old" });
  const { status, stderr } = vl("mser", "a.b.pgm", "--frames", ...flags);
  expect([status, list(), text("a.b.frame")]).toEqual([1, ["a.b.frame", "a.b.pgm"], "old"]);
  expect(stderr).toMatch(message);
});

test("a picture is never drawn over its input", async () => {
  const png = await encoder(spots).png().toBuffer();
  const { vl, bytes } = shell({ "a.png": png });
  expect(vl("mser", "a.png", "--draw", "%.png").stderr).toMatch(/one of the inputs/);
  expect(bytes("a.png")).toEqual(png);
});

test("help and progress go to stdout", () => {
  const { vl } = withSpots();
  expect(vl()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Jobs:\s+align.*Algorithms:.*\n {2}mser/s),
  });
  expect(vl("mser")).toMatchObject({ status: 0, stdout: expect.stringMatching(/%\.frame.*Example:/s) });
  expect(vl("mser", "-v", "a.b.pgm").stdout).toMatch(/^mser: 1 dark regions/m);
});

test.each([
  [0.0078125, "0.007812"],
  [0.0234375, "0.023438"],
  [-1e-9, "-0.000000"],
  [16777217, "16777216.000000"],
])("%f is written as C writes it", (value, text) => expect(formatFixed(value)).toBe(text));
