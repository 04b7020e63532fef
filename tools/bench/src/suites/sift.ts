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
import { matchDescriptors, type SiftOptions, sift } from "@vl/sift";
import { formatSeconds, mebibytes, peakKernelBytes, secondsPerCall, timeOnce } from "../measure";
import type { Report } from "../report";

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
  const { descriptors } = sift(graffiti);
  report.figure(
    `Match ${descriptors.rows} descriptors with as many`,
    formatSeconds(await secondsPerCall(() => matchDescriptors(descriptors, descriptors))),
  );
  const large = tileImage(camera, 6000, 4000);
  const { result, seconds } = await timeOnce(() => peakKernelBytes(() => sift(large)));
  report.figure("24 megapixels", `${formatSeconds(seconds)}; peak ${mebibytes(result)}`);
}
