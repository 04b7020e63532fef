import assert from "node:assert/strict";
import { resize } from "@vl/core/image";
import { asLab, photo, shareWithin, tileImage } from "@vl/fixtures";
import { nativeSlic, planarFloats } from "@vl/oracle";
import { segmentImage, slic } from "@vl/slic";
import { formatSeconds, mebibytes, peakKernelBytes, secondsPerCall } from "../measure";
import { pythonPeer } from "../python";
import type { Report } from "../report";

export async function run(report: Report): Promise<void> {
  const coffee = await photo("coffee.png");
  const frame = resize(coffee, { width: 640, height: 480 });
  await report.race({
    work: "`segmentImage`, 640 × 480, 1,200 segments, from RGB",
    peer: "OpenCV",
    ours: () => segmentImage(frame, { count: 1200 }),
    theirs: await pythonPeer<number[]>("segments.slic", frame, 16),
    check: async ({ count }, fetchLabels) =>
      assert.ok(Math.abs(new Set(await fetchLabels()).size / count - 1) < 0.2),
    floor: 5,
  });

  const lab = asLab(frame);
  const planes = planarFloats(lab);
  const options = { regionSize: 16, regularizer: 100 };
  await report.race({
    work: "`slic`, the same in Lab, region size 16",
    ours: () => slic(lab, options),
    theirs: () => nativeSlic(lab, options, planes),
    check: ({ labels }, theirs) => assert.ok(shareWithin(labels, theirs, 0) >= 0.995),
    floor: 4,
  });

  for (const [width, height] of [
    [640, 480],
    [2000, 1500],
    [6000, 4000],
  ]) {
    const large = tileImage(coffee, width, height);
    const perPixel = (await secondsPerCall(() => segmentImage(large))) / (width * height);
    const memory = mebibytes(peakKernelBytes(() => segmentImage(large)));
    report.figure(
      `\`segmentImage\`, ${width} × ${height}`,
      `${formatSeconds(1e6 * perPixel)} a megapixel; ${memory}`,
    );
  }
}
