import { setLogger } from "@vl/core";
import { resize } from "@vl/core/image";
import { drawImage, grayPhoto, maxDifference, noiseImage, photo, thrown } from "@vl/fixtures";
import { transformPoints } from "@vl/geometry";
import { alignedImage, alignImages } from "@vl/jobs";
import { afterEach, expect, test } from "vitest";

const astronaut = await photo("astronaut.png");
const CORNERS = [
  [100, 100],
  [400, 100],
  [400, 400],
  [100, 400],
];

afterEach(() => setLogger(null));

function attempt(image, truth, size, options) {
  const attempts = [];
  setLogger((message) => /alignImages: attempt/.test(message) && attempts.push(message));
  const found = alignImages(image, alignedImage(image, truth, size), options);
  const corners = CORNERS.map((corner) => corner.map((value) => (value * image.width) / 512));
  return {
    ...found,
    attempts: attempts.length,
    worst: maxDifference(transformPoints(found.matrix, corners).data, transformPoints(truth, corners).data),
  };
}

test("an easy pair takes one attempt, and is refined at its full size", () => {
  const truth = [
    [0.8, 0.2, 60],
    [-0.15, 0.9, 300],
    [5e-5, -3e-5, 1],
  ];
  const { attempts, worst, matrix, matches, error } = attempt(
    resize(astronaut, { width: 2048 }),
    truth,
    { width: 2000, height: 2200 },
    { maxSide: 500 },
  );
  expect([attempts, worst < 0.1, matches.cols]).toEqual([1, true, 4]);
  const { data } = transformPoints(matrix, matches);
  const squares = Array.from(data, (value, at) => (value - matches.data[2 * at + 2 - (at % 2)]) ** 2);
  expect(error).toBeCloseTo(Math.sqrt(squares.reduce((a, b) => a + b) / matches.rows));
});

test("a steep view takes costlier features", () => {
  const { attempts, worst } = attempt(
    astronaut,
    [
      [0.16, 0.14, 20],
      [-0.7, 0.8, 380],
      [0, 1e-4, 1],
    ],
    { width: 200, height: 800 },
  );
  expect([attempts > 1, worst < 1]).toEqual([true, true]);
});

test.each(["similarity", "affine"])(
  "a %s is found in any sample type, the same for one seed",
  async (model) => {
    const camera = await grayPhoto("camera.png");
    const run = (data) =>
      attempt(
        { ...camera, data },
        [
          [0, 0.9, 9],
          [-0.9, 0, 480],
          [0, 0, 1],
        ],
        { width: 500, height: 500 },
        { model, seed: 4 },
      );
    const found = run(Float32Array.from(camera.data, (value) => value / 255));
    expect([found.worst < 0.1, ...found.matrix.data.subarray(6)]).toEqual([true, 0, 0, 1]);
    expect(run(Uint16Array.from(camera.data, (value) => 16 * value))).toEqual(
      run(Uint16Array.from(camera.data, (value) => 16 * value)),
    );
  },
);

test("different things, noise, a blank and a single pixel give null", async () => {
  for (const other of [
    await photo("coffee.png"),
    noiseImage(200, 200, 1),
    drawImage(99, 99, () => 7),
    drawImage(1, 1, () => 7),
    noiseImage(3000, 2, 1),
  ])
    expect([alignImages(astronaut, other), alignImages(other, astronaut, { maxSide: 256 })]).toEqual([
      null,
      null,
    ]);
});

test("bad input is named", () => {
  expect(thrown(() => alignImages(astronaut, null))).toMatch(/fixed must be/);
  expect(thrown(() => alignImages(astronaut, astronaut, { model: "rigid" }))).toMatch(/model must be/);
});
