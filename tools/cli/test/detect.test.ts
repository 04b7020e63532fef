import { figureScene, photo } from "@vl/fixtures";
import { boxOverlap } from "@vl/hog";
import sharp from "sharp";
import { expect, test } from "vitest";
import { encoder, shell } from "./shell";

const coffee = await photo("coffee.png");
const scenes = [0, 1, 2, 3].map((seed) => figureScene(coffee, seed));
const pngs = await Promise.all(scenes.map(({ image }) => encoder(image).png().toBuffer()));

test("trains, evaluates and finds, with a picture of each", async () => {
  const rows = scenes.flatMap(({ boxes }, at) => boxes.map((box) => [`${at}.png`, ...Object.values(box)]));
  const { json, bytes, text } = shell({
    ...Object.fromEntries(pngs.map((png, at) => [`${at}.png`, png])),
    "boxes.csv": ["file,x,y,width,height", ...rows].join("\n"),
  });
  expect(json("detect", "train", "boxes.csv", "-o", "m.vlm", "--draw", "template.png")).toMatchObject([
    { boxes: 8 },
  ]);
  expect(json("detect", "evaluate", "m.vlm", "boxes.csv", "--draw", "curve.png")).toMatchObject([
    { averagePrecision: 1 },
  ]);
  const [{ file, detections }] = json(
    "detect",
    "find",
    "m.vlm",
    "1.png",
    "--max-side",
    "200",
    "--draw",
    "found.png",
    "-o",
    "found.csv",
  );
  expect([file, detections.length, text("found.csv").trim().split("\n").length]).toEqual(["1.png", 2, 2]);
  for (const box of scenes[1].boxes)
    expect(detections.some((found) => boxOverlap(found, box).union > 0.6)).toBe(true);
  for (const name of ["template.png", "curve.png", "found.png"])
    expect((await sharp(bytes(name)).stats()).channels[0].stdev).toBeGreaterThan(10);
});
