import assert from "node:assert/strict";
import { Random, setAllocator } from "@vl/core";
import { grayPhoto, noiseImage, type Picture, photo, tileImage } from "@vl/fixtures";
import { type HogDetector, hog, hogDetect } from "@vl/hog";
import { mebibytes, peakKernelBytes, secondsInTurns } from "../measure";
import { pythonPeer } from "../python";
import type { Report } from "../report";

const LEVELS = 6;

/** Its object fills the window, as OpenCV's does. The weights do not change the time, and these find nothing. */
function idleDetector(cellSize: number, across: number, down: number): HogDetector {
  const width = across * cellSize;
  const height = down * cellSize;
  const template = hog(noiseImage(width, height, 0), { cellSize });
  const random = new Random(0);
  template.data = template.data.map(() => 0.02 * random.real2() - 0.01);
  return { template, bias: -10, cellSize, box: { x: 0, y: 0, width, height }, minHeight: height };
}

async function race(
  report: Report,
  frame: Picture,
  cellSize: number,
  across: number,
  down: number,
): Promise<void> {
  const detector = idleDetector(cellSize, across, down);
  await report.race({
    work: `\`hogDetect\` on 640×480 colour, a window of ${across}×${down} cells of ${cellSize} pixels`,
    peer: "OpenCV's `detectMultiScale`",
    ours: () => hogDetect(frame, detector, { levels: LEVELS }),
    theirs: await pythonPeer<number>("learning.detect", frame, cellSize, across, down, LEVELS),
    check: async (ours, theirs) => assert.equal(ours.length, await theirs()),
    floor: 2,
  });
}

/** A loop over frames as the README of @vl/hog shows it, beside one that gets a new result each time. */
async function measureReuse(report: Report, frame: Picture, cellSize: number): Promise<void> {
  const buffer = new ArrayBuffer(hog(frame, { cellSize }).data.byteLength);
  const reusing = (): void => {
    setAllocator(() => buffer);
    hog(frame, { cellSize });
    setAllocator(null);
  };
  const times = await secondsInTurns([() => hog(frame, { cellSize }), reusing]);
  const [fresh, reused] = times.map((seconds) => ((1e9 * seconds) / (frame.width * frame.height)).toFixed(1));
  report.figure(
    `\`hog\` on ${frame.width}×${frame.height} grey, cells of ${cellSize}`,
    `${fresh} ns a pixel, or ${reused} into a reused buffer`,
  );
}

export async function run(report: Report): Promise<void> {
  const coffee = await photo("coffee.png");
  const frame = tileImage(coffee, 640, 480);
  const large = tileImage(coffee, 4000, 3000);
  await race(report, frame, 8, 8, 16);
  await race(report, frame, 8, 10, 10);
  await race(report, frame, 6, 10, 10);
  const video = tileImage(await grayPhoto("coffee.png"), 1920, 1080);
  for (const cellSize of [8, 4]) await measureReuse(report, video, cellSize);
  const peak = peakKernelBytes(() => hogDetect(large, idleDetector(8, 8, 16)));
  report.figure("Peak kernel memory of `hogDetect`, 12 megapixels of colour", mebibytes(peak));
}
