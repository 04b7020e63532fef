import type { Image } from "@vl/core";
import {
  ALL_SAMPLES,
  booleanOption,
  checkImage,
  checkOptionNames,
  checkSamples,
  numberOption,
} from "@vl/core/authoring";
import { kernel } from "./generated/kernel";
import { buildTree, jobOf } from "./tree";
import type { QuickshiftOptions, QuickshiftTree } from "./types";

// Far enough below the kernel's margins, and above its least weights, that they never count.
const MAX_VALUE = 1e15;
const MAX_KERNEL_SIZE = 1e6;
const MIN_KERNEL_SIZE = 1e-6;

export function readOptions(options: QuickshiftOptions): Required<QuickshiftOptions> {
  const kernelSize = numberOption("kernelSize", options.kernelSize, MIN_KERNEL_SIZE, MAX_KERNEL_SIZE);
  const { maxDistance = 3 * kernelSize, medoid = false } = options;
  return {
    kernelSize,
    maxDistance: numberOption("maxDistance", maxDistance, 0, Infinity),
    medoid: booleanOption("medoid", medoid),
  };
}

/**
 * Links each pixel to the nearest denser one, in the space of its position and all its channels, as given.
 * For a photo, `superpixels` does the preparation too.
 * @example const { labels } = quickshiftLabels(quickshift(field, { kernelSize: 2 }));
 */
export function quickshift(field: Image, options: QuickshiftOptions): QuickshiftTree {
  const image = checkImage("field", field, ALL_SAMPLES, Infinity);
  checkOptionNames(options, ["kernelSize", "maxDistance", "medoid"]);
  const settings = readOptions(options);
  checkSamples("field.data", image.data, image.width, MAX_VALUE, image.channels);
  return kernel.run(jobOf(image, settings.kernelSize), (arena) =>
    buildTree(arena, image, settings, (y, row) =>
      row.set(image.data.subarray(y * row.length, (y + 1) * row.length)),
    ),
  );
}
