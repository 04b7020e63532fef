import type { Image } from "@vl/core";
import { checkImage, checkOptionNames, checkSynchronous } from "@vl/core/authoring";
import type { Describing, Descriptors } from "./features";
import { findInShare, finishFinding } from "./find";
import { framesKernel } from "./generated/kernel";
import { readOptions, SIFT_NAMES } from "./options";
import { type Share, wholeShare } from "./sweep";
import type { SiftAsyncOptions, SiftFeatures, SiftOptions } from "./types";

export function planSift(
  input: Image,
  options: SiftAsyncOptions,
  names: readonly (keyof SiftAsyncOptions)[],
): { share: Share; settings: Describing; job: string } {
  const image = checkImage("image", input);
  checkOptionNames(options, names);
  const settings = { ...readOptions(options, image), orient: true };
  const job = `sift on ${image.width} × ${image.height} pixels from octave ${settings.firstOctave}`;
  return { share: wholeShare(image, settings), settings, job };
}

function detectAndDescribe<T extends Descriptors>(
  image: Image,
  options: SiftOptions,
  asFloats: boolean,
): SiftFeatures<T> {
  const { share, settings, job } = planSift(image, options, SIFT_NAMES);
  settings.asFloats = asFloats;
  return framesKernel.run(job, (arena) => finishFinding(findInShare(arena, share, settings), settings));
}

/**
 * Finds an image's SIFT frames, and describes each in 128 bytes.
 * @example const { pairs } = matchDescriptors(sift(left).descriptors, sift(right).descriptors);
 */
export function sift(image: Image, options: SiftOptions = {}): SiftFeatures {
  checkSynchronous("sift", options);
  return detectAndDescribe(image, options, false);
}

/** `sift` with float descriptors of unit length. */
export function siftFloat(image: Image, options: SiftOptions = {}): SiftFeatures<Float32Array<ArrayBuffer>> {
  return detectAndDescribe(image, options, true);
}
