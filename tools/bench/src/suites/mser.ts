import assert from "node:assert/strict";
import { toGray } from "@vl/core";
import {
  drawImage,
  grayPhoto,
  noiseImage,
  openCvDataPath,
  PHOTO_NAMES,
  type Picture,
  readPicture,
  tileImage,
} from "@vl/fixtures";
import { type MserOptions, type MserResult, mser, mserAsync, regionEllipse } from "@vl/mser";
import { type NativeMser, nativeMser } from "@vl/oracle";
import { formatSeconds, mebibytes, peakKernelBytes, secondsPerCall, timeOnce } from "../measure";
import { loadOpenCvMser } from "../opencv";
import { pythonPeer } from "../python";
import type { Report } from "../report";
import { raceThreads } from "../threads";

function darkRegions(picture: Picture): MserResult {
  const result = mser(picture, { polarity: "dark" });
  result.regions.map(regionEllipse);
  return result;
}

function checkSame(picture: Picture, ours: MserResult, theirs: NativeMser): void {
  assert.deepEqual(ours.stats, theirs.stats);
  const levels = Array.from(theirs.seeds, (seed) => picture.data[seed]).sort((a, b) => a - b);
  assert.deepEqual(
    ours.regions.map(({ level }) => level),
    levels,
  );
}

async function races(report: Report): Promise<void> {
  for (const name of PHOTO_NAMES) {
    const picture = await grayPhoto(name);
    await report.race({
      work: `${name}, ${picture.width}×${picture.height}`,
      ours: () => darkRegions(picture),
      theirs: () => nativeMser(picture.data, [picture.width, picture.height]),
      check: (ours, theirs) => checkSame(picture, ours, theirs),
      floor: 5,
    });
  }
  const coffee = await grayPhoto("coffee.png");
  const openCvMser = await loadOpenCvMser();
  await report.race({
    work: "coffee.png",
    peer: "opencv.js (another criterion, so other regions)",
    ours: () => darkRegions(coffee),
    theirs: () => openCvMser(coffee),
    check: (_, count) => assert.ok(count > 0),
  });
}

async function largeRaces(report: Report): Promise<void> {
  const options = { minPixels: 60, maxPixels: 14_400 };
  for (const name of ["coffee.png", "retina.jpg"]) {
    const picture = tileImage(await grayPhoto(name), 4000, 3000);
    await report.race({
      work: `${name} tiled to 12 megapixels, both polarities`,
      peer: "OpenCV",
      ours: () => mser(picture, options),
      theirs: await pythonPeer<number>("mser", picture, options.minPixels, options.maxPixels),
      check: async ({ regions }, count) => assert.ok(regions.length > 0 && (await count()) > 0),
      floor: 3,
    });
    if (name === "coffee.png")
      await raceThreads(
        report,
        { work: "`mserAsync`, the same" },
        () => mser(picture, options),
        () => mserAsync(picture, { ...options, threads: 2 }),
      );
  }
}

/** Fine texture has the most basins for its size, and these patterns have the deepest. */
async function hardRaces(report: Report): Promise<void> {
  const options = { minPixels: 60, maxPixels: 14_400 };
  const cases = [
    {
      work: "baboon.jpg, both polarities",
      picture: toGray(await readPicture(openCvDataPath("baboon.jpg"))),
      floor: 1.6,
    },
    { work: "Dots, 512×512", picture: drawImage(512, 512, (x, y) => (x % 2 || y % 2 ? 255 : 0)) },
    { work: "Saw-tooth stripes, 512×512", picture: drawImage(512, 512, (x, y) => ((x + 2 * y) % 8) * 36) },
  ];
  for (const { picture, ...row } of cases)
    await report.race({
      ...row,
      peer: "OpenCV",
      ours: () => mser(picture, options),
      theirs: await pythonPeer<number>("mser", picture, options.minPixels, options.maxPixels),
      check: () =>
        checkSame(picture, darkRegions(picture), nativeMser(picture.data, [picture.width, picture.height])),
    });
}

async function scaling(report: Report): Promise<void> {
  const coffee = await grayPhoto("coffee.png");
  const width = 1732;
  const height = 1155;
  const pictures: Record<string, () => Picture> = {
    "2 megapixels, photo": () => tileImage(coffee, width, height),
    "24 megapixels, photo": () => tileImage(coffee, 6000, 4000),
    "2 megapixels, noise": () => noiseImage(width, height, 1),
    "2 megapixels, flat": () => drawImage(width, height, () => 128),
    "2 megapixels, ramp": () => drawImage(width, height, (x) => 255 - (255 * x) / width),
    "2 megapixels, checkerboard": () => drawImage(width, height, (x, y) => ((x + y) % 2) * 255),
  };
  // Few regions are this large, which leaves out the cost of returning them.
  const options: MserOptions = { polarity: "dark", minPixels: 1000 };
  let base: number | undefined;
  for (const [name, make] of Object.entries(pictures)) {
    const picture = make();
    const pixels = picture.data.length;
    const perPixel = (await secondsPerCall(() => mser(picture, options))) / pixels;
    base ??= perPixel;
    const bytes = peakKernelBytes(() => mser(picture, options)) / pixels;
    report.figure(
      name,
      `${(perPixel * 1e9).toFixed(1)} ns per pixel (${(perPixel / base).toFixed(1)}× the first); peak ${bytes.toFixed(1)} bytes per pixel`,
    );
  }
  const huge = tileImage(coffee, 8660, 5774);
  const { result, seconds } = await timeOnce(() => peakKernelBytes(() => mser(huge)));
  report.figure(
    "50 megapixels, both polarities, defaults",
    `${formatSeconds(seconds)}; peak ${mebibytes(result)}`,
  );
}

async function repeatedCalls(report: Report): Promise<void> {
  const patch = tileImage(await grayPhoto("coffee.png"), 64, 64, 300, 250);
  const heldAfter = (calls: number): number => {
    for (let call = 0; call < calls; call++) mser(patch);
    globalThis.gc?.();
    globalThis.gc?.();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const before = heldAfter(1000);
  report.figure("Change in memory over 10,000 calls", mebibytes(heldAfter(10_000) - before));
}

export async function run(report: Report): Promise<void> {
  await races(report);
  await hardRaces(report);
  await largeRaces(report);
  await repeatedCalls(report);
  await scaling(report);
}
