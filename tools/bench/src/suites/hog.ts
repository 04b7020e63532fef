import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { grayPhoto, maxDifference, type Picture, photo, tileImage } from "@vl/fixtures";
import { type HogOptions, hog } from "@vl/hog";
import { floatPlanes, nativeHog } from "@vl/oracle";
import { mebibytes, peakKernelBytes } from "../measure";
import type { Report } from "../report";

function raceOne(report: Report, work: string, picture: Picture, options: HogOptions): Promise<void> {
  const planes = floatPlanes(picture);
  const isColour = (picture.channels ?? 1) > 1;
  return report.race({
    work,
    ours: () => hog(picture, options).data,
    theirs: () => nativeHog(planes, options),
    check: (ours, theirs) => assert.ok(maxDifference(ours, theirs) < (options.bilinear ? 3e-3 : 1e-4)),
    floor: options.bilinear ? 5 : isColour ? 12 : 7,
  });
}

function raceWindows(report: Report, source: Picture): Promise<void> {
  const windows = Array.from({ length: 2000 }, (_, i) =>
    tileImage(source, 64, 128, (i % 50) * 8, Math.floor(i / 50) * 8),
  );
  const planes = windows.map(floatPlanes);
  // As a detector would, this uses each result and lets it go.
  return report.race({
    work: "2,000 grey windows of 64×128",
    ours: () => windows.map((window) => hog(window).data[1000]),
    theirs: () => planes.map((window) => nativeHog(window)[1000]),
    check: (ours, theirs) => assert.ok(maxDifference(ours, theirs) < 1e-4),
    floor: 7,
  });
}

function raceHogFeatures(report: Report, picture: Picture): Promise<void> {
  const require = createRequire(import.meta.url);
  const { extractHOG } = require("hog-features");
  const { Image } = require("image-js");
  const image = new Image(picture.width, picture.height, picture.data, { kind: "GREY" });
  return report.race({
    work: "camera.png, Dalal–Triggs",
    peer: "hog-features (no sharing between cells, so other values)",
    ours: () => hog(picture, { variant: "dalal-triggs" }),
    theirs: (): number[] => extractHOG(image, { cellSize: 8, blockSize: 2, blockStride: 1, bins: 9 }),
    check: (_, theirs) => assert.equal(theirs.length, 63 * 63 * 36),
  });
}

export async function run(report: Report): Promise<void> {
  const camera = await grayPhoto("camera.png");
  const coffee = await photo("coffee.png");
  const retina = await photo("retina.jpg");
  await raceOne(report, "camera.png, grey", camera, {});
  await raceOne(report, "coffee.png, colour", coffee, {});
  await raceOne(report, "retina.jpg, colour", retina, {});
  await raceOne(report, "camera.png, Dalal–Triggs", camera, { variant: "dalal-triggs" });
  await raceOne(report, "camera.png, bilinear", camera, { bilinear: true });
  await raceOne(report, "coffee.png, bilinear", coffee, { bilinear: true });
  await raceWindows(report, camera);
  await raceHogFeatures(report, camera);
  const large = tileImage(coffee, 6000, 4000);
  report.figure("Peak kernel memory, 24 megapixels of colour", mebibytes(peakKernelBytes(() => hog(large))));
}
