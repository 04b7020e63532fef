import type { Image, Random } from "@vl/core";
import {
  callbackOption,
  checkImage,
  checkOptionNames,
  checkSynchronous,
  numberOption,
  randomOption,
} from "@vl/core/authoring";
import { checkUnitRange, featureCount, featureRows } from "./features";
import { kernel } from "./generated/kernel";
import { quickshiftLabels } from "./labels";
import { quickshiftMean } from "./mean";
import { readOptions } from "./quickshift";
import { buildTree, jobOf, type Shape, STAGES } from "./tree";
import type {
  QuickshiftOptions,
  QuickshiftTree,
  SuperpixelAsyncOptions,
  SuperpixelOptions,
  Superpixels,
} from "./types";

interface Plan {
  image: Required<Image>;
  /** Of the features. */
  shape: Shape;
  ratio: number;
  settings: Required<QuickshiftOptions>;
  random: Random;
  job: string;
}

export function planSuperpixels(
  photo: Image,
  options: SuperpixelAsyncOptions,
  otherNames: readonly (keyof SuperpixelAsyncOptions)[] = [],
): Plan {
  const image = checkImage("photo", photo);
  checkOptionNames(options, [
    "ratio",
    "kernelSize",
    "maxDistance",
    "seed",
    "random",
    "onProgress",
    ...otherNames,
  ]);
  const { ratio = 0.5, kernelSize = 2, maxDistance = 10 } = options;
  numberOption("ratio", ratio, 0, 1e6);
  const settings = readOptions({ kernelSize, maxDistance });
  const random = randomOption(options);
  callbackOption("onProgress", options.onProgress);
  const shape = { width: image.width, height: image.height, channels: featureCount(image) };
  const job = jobOf(shape, kernelSize);
  checkUnitRange(image);
  return { image, shape, ratio, settings, random, job };
}

export function finishSuperpixels(tree: QuickshiftTree, shape: Shape, noisy: Float32Array): Superpixels {
  const segments = quickshiftLabels(tree);
  const mean = quickshiftMean({ ...shape, data: noisy }, segments);
  for (let at = 0; at < mean.data.length; at++) mean.data[at] = Math.min(1, mean.data[at]);
  return { ...segments, mean, tree };
}

/**
 * Cuts a photo into small segments that follow its edges. Float samples must be from 0 to 1.
 * @example const { labels, count } = superpixels(imageData, { maxDistance: 20 });
 */
export function superpixels(photo: Image, options: SuperpixelOptions = {}): Superpixels {
  checkSynchronous("superpixels", options);
  const { image, shape, ratio, settings, random, job } = planSuperpixels(photo, options);
  const noisy = new Float32Array(shape.width * shape.height * shape.channels);
  let done = 0;
  const onStage = (): void => options.onProgress?.({ done: ++done, total: STAGES });
  const tree = kernel.run(job, (arena) =>
    buildTree(arena, shape, settings, featureRows(image, ratio, random, noisy), { onStage }),
  );
  return finishSuperpixels(tree, shape, noisy);
}
