import assert from "node:assert/strict";
import { grayPhoto, maxDifference, noisyField, photo, shareWithin } from "@vl/fixtures";
import { nativeQuickshift } from "@vl/oracle";
import { type QuickshiftOptions, quickshift, superpixels, superpixelsAsync } from "@vl/quickshift";
import { formatSeconds, secondsPerCall } from "../measure";
import type { Report } from "../report";
import { raceThreads } from "../threads";

export async function run(report: Report): Promise<void> {
  const coffee = await photo("coffee.png");
  const usual = { kernelSize: 2, maxDistance: 10 };
  const rows: [string, typeof coffee, QuickshiftOptions][] = [
    ["coffee.png, colour, kernel 2, distance 10", coffee, usual],
    ["camera.png, grey", await grayPhoto("camera.png"), usual],
    ["retina.jpg, colour", await photo("retina.jpg"), usual],
    ["coffee.png, kernel 5, distance 15", coffee, { kernelSize: 5 }],
    ["coffee.png, medoid", coffee, { kernelSize: 2, medoid: true }],
  ];
  for (const [work, picture, options] of rows) {
    const field = noisyField(picture);
    await report.race({
      work,
      ours: () => quickshift(field, options),
      theirs: () => nativeQuickshift(field, options),
      check: (ours, theirs) =>
        assert.ok(
          shareWithin(ours.parents, theirs.parents, 0) >= 0.995 &&
            maxDifference(ours.density, theirs.density) < 1e-4,
        ),
      floor: 4,
    });
  }
  report.figure(
    "`superpixels` of coffee.png, from pixels to labels",
    formatSeconds(await secondsPerCall(() => superpixels(coffee))),
  );
  const retina = await photo("retina.jpg");
  await raceThreads(
    report,
    { work: "`superpixelsAsync`, retina.jpg" },
    () => superpixels(retina),
    () => superpixelsAsync(retina, { threads: 2 }),
  );
}
