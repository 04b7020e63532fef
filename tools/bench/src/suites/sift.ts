import assert from "node:assert/strict";
import { toGray } from "@vl/core";
import {
  asFloats,
  compareFeatures,
  grayPhoto,
  openCvDataPath,
  type Picture,
  readPicture,
  tileImage,
} from "@vl/fixtures";
import { descriptorBytes, nativeSift } from "@vl/oracle";
import { type SiftOptions, sift, siftAsync } from "@vl/sift";
import { formatSeconds, mebibytes, peakKernelBytes, secondsInTurns, timeOnce } from "../measure";
import { pythonPeer } from "../python";
import type { Report } from "../report";
import { raceThreads } from "../threads";

function raceOne(report: Report, work: string, picture: Picture, options: SiftOptions = {}): Promise<void> {
  const floats = asFloats(picture);
  return report.race({
    work,
    ours: () => sift(picture, options),
    theirs: () => nativeSift(floats, options),
    check: (ours, theirs) => {
      const { frames, descriptors } = compareFeatures(
        { frames: ours.frames.data, bytes: ours.descriptors.data },
        { frames: theirs.frames, bytes: descriptorBytes(theirs.descriptors) },
      );
      assert.ok(Math.min(frames, descriptors) >= 0.99);
    },
    floor: 4,
  });
}

export async function run(report: Report): Promise<void> {
  const graffiti = toGray(await readPicture(openCvDataPath("graf1.png")));
  const camera = await grayPhoto("camera.png");
  await raceOne(report, "graf1.png, 800×640", graffiti);
  await raceOne(report, "camera.png", camera);
  await raceOne(report, "camera.png, first octave −1", camera, { firstOctave: -1 });
  await raceOne(report, "retina.jpg", await grayPhoto("retina.jpg"));
  await report.race({
    work: "graf1.png, first octave −1, peak threshold 3.4",
    peer: "OpenCV",
    ours: () => sift(graffiti, { firstOctave: -1, peakThreshold: 3.4 }),
    theirs: await pythonPeer<number>("sift", graffiti),
    check: async ({ frames }, count) => assert.ok(frames.rows > 0.8 * (await count())),
    floor: 1.8,
  });
  const tiled = tileImage(graffiti, 5 * graffiti.width, 5 * graffiti.height);
  await raceThreads(
    report,
    { work: "`siftAsync`, 12.8 megapixels", floor: 1.6 },
    () => sift(tiled),
    () => siftAsync(tiled, { threads: 2 }),
  );
  const [one, all] = await secondsInTurns([() => sift(graffiti), () => sift(tiled)]);
  report.figure(
    "Time per pixel on graf1.png tiled 5 × 5, over that on graf1.png",
    (all / 25 / one).toFixed(2),
  );
  const large = tileImage(camera, 6000, 4000);
  const { result, seconds } = await timeOnce(() => peakKernelBytes(() => sift(large)));
  report.figure("24 megapixels", `${formatSeconds(seconds)}; peak ${mebibytes(result)}`);
}
