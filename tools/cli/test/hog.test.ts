import { photo, photoPath } from "@vl/fixtures";
import { flipHog, hog } from "@vl/hog";
import sharp from "sharp";
import { expect, test } from "vitest";
import { shell } from "./shell";

test("the features come out as .npy and JSON, and the glyphs stand beside the picture", async () => {
  const { json, npy, text, bytes } = shell();
  const flags = [
    "hog",
    photoPath("coffee.png"),
    ..."--cell-size 50 --orientations 4 --variant dalal-triggs --bilinear".split(" "),
  ];
  const wanted = hog(await photo("coffee.png"), {
    cellSize: 50,
    orientations: 4,
    variant: "dalal-triggs",
    bilinear: true,
  });
  expect(json(...flags, "-o", "%.npy", "--draw", "a.png")).toMatchObject([
    { ...wanted, data: [...wanted.data] },
  ]);
  expect(npy("coffee.npy")).toMatchObject({ shape: [16, 8, 12], data: wanted.data });
  expect(await sharp(bytes("a.png")).metadata()).toMatchObject({ width: 2 * 12 * 21, height: 8 * 21 });
  json(...flags, "--flip", "-o", "a.json");
  expect(JSON.parse(text("a.json"))[3][2][1]).toBe(flipHog(wanted).data[(3 * 8 + 2) * 12 + 1]);
});

test("too small an image is named", () => {
  expect(shell({ "a.pgm": "P2 2 1 9 1 2" }).vl("hog", "a.pgm")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a.pgm: .*too small/),
  });
});
