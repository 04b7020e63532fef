import { encodePgm } from "@vl/core/pgm";
import { grayPhoto, shareWithin, tileImage } from "@vl/fixtures";
import sharp from "sharp";
import { expect, test } from "vitest";
import { shell } from "./shell";

const camera = await grayPhoto("camera.png");
const fixed = tileImage(camera, 200, 180, 180, 90);
const files = {
  "moving.pgm": encodePgm(tileImage(camera, 300, 260, 150, 70)),
  "fixed.pgm": encodePgm(fixed),
  "other.pgm": encodePgm(await grayPhoto("text.png")),
};

test("align writes the moved image and the overlay, or ends with status 1", async () => {
  const { json, vl, bytes, list } = shell(files);
  const [{ matrix, agreement }] = json(
    ..."align moving.pgm fixed.pgm -o out.png --draw overlay.png".split(" "),
  );
  expect(agreement).toBeGreaterThan(0.95);
  expect(matrix.data).toEqual([1, 0, -30, 0, 1, -20, 0, 0, 1].map((cell) => expect.closeTo(cell, 1)));
  expect(
    shareWithin(await sharp(bytes("out.png")).toColourspace("b-w").raw().toBuffer(), fixed.data, 1),
  ).toBeGreaterThan(0.99);
  expect(vl(..."align moving.pgm other.pgm -o none.png".split(" "))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/different things/),
  });
  expect(list().filter((name) => name.endsWith("png"))).toEqual(["out.png", "overlay.png"]);
});

test("match --verify keeps the inliers", () => {
  const { json } = shell(files);
  const [raw, verified] = [[], ["--verify", "similarity"]].map(
    (flags) => json("match", "moving.pgm", "fixed.pgm", "--max-ratio", "0.95", ...flags)[0],
  );
  const isRight = ([x, y, toX, toY]) => Math.hypot(x - toX - 30, y - toY - 20) <= 3;
  expect([raw.points.every(isRight), verified.points]).toEqual([false, raw.points.filter(isRight)]);
  expect(json("match", "other.pgm", "fixed.pgm", "--verify", "homography")[0]).toMatchObject({
    matrix: null,
    points: [],
  });
});

test("align prints the agreement, and crosses out the part that differs", async () => {
  const other = tileImage(await grayPhoto("coffee.png"), 200, 180, 300, 100);
  const changed = {
    ...fixed,
    data: fixed.data.map((value, at) => (at % 200 > 140 ? other.data[at] : value)),
  };
  const { vl, bytes } = shell({ ...files, "changed.pgm": encodePgm(changed) });
  expect(vl(..."align moving.pgm changed.pgm --draw overlay.png".split(" ")).stdout).toMatch(
    /agree in [78]\d % of the overlap/,
  );
  const rgb = await sharp(bytes("overlay.png")).raw().toBuffer();
  const redColumns = [...fixed.data.keys()]
    .filter((at) => rgb[3 * at] > rgb[3 * at + 2] + 80 && rgb[3 * at] > rgb[3 * at + 1] + 80)
    .map((at) => at % 200);
  expect(redColumns.length).toBeGreaterThan(50);
  expect(Math.min(...redColumns)).toBeGreaterThan(125);
});
