import type { Image } from "@vl/core";
import {
  checkImage,
  checkOptionNames,
  checkSynchronous,
  integerOption,
  numberOption,
} from "@vl/core/authoring";
import { ASYNC_OPTION_NAMES, adopted, onWorker } from "@vl/core/authoring/workers";
import { segmentKernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { segment } from "./segment";
import type { SegmentAsyncOptions, Segmentation, SegmentOptions } from "./types";

interface Plan {
  checked: Required<Image>;
  settings: Required<SegmentOptions>;
  job: string;
}

function plan(
  image: Image,
  options: SegmentAsyncOptions,
  otherNames: readonly (keyof SegmentAsyncOptions)[],
): Plan {
  const checked = checkImage("image", image);
  checkOptionNames(options, ["count", "compactness", ...otherNames]);
  const { count = 400, compactness = 10 } = options;
  const { width, height } = checked;
  const settings = {
    count: Math.min(integerOption("count", count, 1), width * height),
    compactness: numberOption("compactness", compactness, 0.01, 10_000),
  };
  return { checked, settings, job: `segmentImage on ${width} × ${height} pixels` };
}

/**
 * Divides a photo into `count` connected segments (superpixels) that follow its edges.
 * @example const { labels, count } = segmentImage(photo, { count: 1000 });
 */
export function segmentImage(image: Image, options: SegmentOptions = {}): Segmentation {
  checkSynchronous("segmentImage", options);
  const { checked, settings, job } = plan(image, options, []);
  return segmentKernel.run(job, (arena) => segment(arena, checked, settings));
}

/**
 * `segmentImage` on one worker, with the same result.
 * @example const { labels, count } = await segmentImageAsync(photo, { signal });
 */
export async function segmentImageAsync(
  image: Image,
  options: SegmentAsyncOptions = {},
): Promise<Segmentation> {
  const { checked, settings, job } = plan(image, options, ASYNC_OPTION_NAMES);
  return adopted(
    await onWorker({ ...WORKERS, kernel: segmentKernel, job }, options, "segment", [checked, settings]),
  );
}
