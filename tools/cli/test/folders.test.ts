import { encodePgm } from "@vl/core/pgm";
import { drawImage, grayPhoto, noiseImage, tileImage } from "@vl/fixtures";
import sharp from "sharp";
import { expect, test } from "vitest";
import { samples, shell } from "./shell";

const camera = await grayPhoto("camera.png");
const crop = (side) => encodePgm(tileImage(camera, side, side, 150, 80));

test("a folder gives the same lines and files in the same order, on any threads and in any memory", () => {
  const files = {
    "in/1.pgm": crop(400),
    "in/2.pgm": "P5 bad",
    "in/10.pgm": crop(40),
    "in/x/10.PGM": crop(50),
    "in/.3.pgm": crop(9),
    "in/notes.txt": "",
    "in/y.tif": samples("float.tif")["float.tif"],
  };
  const [one, ...others] = ["--threads=1", "--threads=3", "--threads=2 --max-memory=0.001"].map((flags) => {
    const { vl, list, text } = shell(files);
    const { status, stdout, stderr } = vl("mser", "in", "--json", "--frames", ...flags.split(" "));
    return {
      status,
      stdout,
      stderr,
      files: list()
        .filter((name) => name !== "in")
        .map((name) => [name, text(name)]),
    };
  });
  expect(others).toEqual([one, one]);
  expect(
    one.stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).file),
  ).toEqual(["in/1.pgm", "in/10.pgm", "in/x/10.PGM", "in/y.tif"]);
  expect(one.files.map(([name]) => name)).toEqual(["1.frame", "10-pgm.frame", "x-10-PGM.frame", "y.frame"]);
  expect([one.status, one.stderr]).toEqual([
    1,
    expect.stringMatching(/^vl: in\/2.pgm: .*\nvl: in\/y.tif: .*\n$/),
  ]);
});

test("--max-side keeps the original's coordinates", () => {
  const { json, npy } = shell({
    "blob.pgm": encodePgm(
      drawImage(400, 240, (x, y) => 200 * Math.exp(-((x - 211) ** 2 + (y - 117) ** 2) / (2 * 18 ** 2))),
    ),
    "a.pgm": encodePgm(drawImage(400, 240, (x, y) => (x >= 100 && x < 140 && y >= 60 && y < 100 ? 0 : 200))),
  });
  const both = (...words) => [[], ["--max-side", "100"]].map((more) => json(...words, "a.pgm", ...more)[0]);
  const [full, reduced] = both("mser", "--min-pixels", "1500", "--labels", "%.npy");
  const shape = ({ width, regions: [{ area, mean, covariance, bounds }] }) => ({
    width,
    area,
    mean,
    covariance,
    bounds,
  });
  expect(shape(reduced)).toEqual(shape(full));
  expect([npy("a.npy").shape, npy("a.npy").data.reduce((a, b) => a + b)]).toEqual([[240, 400], 1600]);
  const [x, y, scale] = json("sift", "blob.pgm", "--max-side=100", "--peak-thresh=9")[0].frames.data;
  expect(Math.hypot(x - 211, y - 117, scale - 16)).toBeLessThan(2);
  expect(json("dsift", "a.pgm", "--max-side=100", "--step=50")[0].frames.data.slice(0, 4)).toEqual([
    19.5, 19.5, 219.5, 19.5,
  ]);
  expect(json("quickshift", "a.pgm", "--max-side=100")[0].labels).toHaveLength(400 * 240);
});

test("a drawing holds what can be seen, and outlines follow the pixels", async () => {
  const isInk = (x, y) => (x >= 5 && x < 25 && y >= 5 && y < 10) || (x >= 5 && x < 10 && y >= 5 && y < 25);
  const { vl, bytes } = shell({
    "noise.pgm": encodePgm(noiseImage(300, 300, 1)),
    "l.pgm": encodePgm(drawImage(30, 30, (x, y) => (isInk(x, y) ? 0 : 200))),
  });
  expect(vl("mser", "noise.pgm", "--draw", "a.png").stderr).toMatch(
    /drew [\d,]+ regions.*left out [\d,]+; --min-pixels selects/,
  );
  expect(vl("sift", "noise.pgm", "--draw", "a.png", "--draw-limit", "7").stderr).toMatch(/drew 7 frames/);
  vl("mser", "l.pgm", "--draw", "l.png", "--outlines", "--bright-on-dark=0");
  const drawn = await sharp(bytes("l.png")).raw().toBuffer();
  const edge = (x, y) =>
    isInk(x, y) && !(isInk(x - 1, y) && isInk(x + 1, y) && isInk(x, y - 1) && isInk(x, y + 1));
  expect([...drawn].filter((_, at) => at % 3 === 0)).toEqual([
    ...drawImage(30, 30, (x, y) => (edge(x, y) ? 255 : isInk(x, y) ? 0 : 200)).data,
  ]);
});

test("a job past the memory names the flag that helps", () => {
  expect(shell({ "a.pgm": crop(400) }).vl("sift", "a.pgm", "--first-octave", "-8").stderr).toMatch(
    /needs at least .* Try .*--first-octave 0/,
  );
});
