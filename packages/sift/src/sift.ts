import type { Image } from "@vl/core";
import { type ArrayType, checkImage, checkOptionNames, log } from "@vl/core/authoring";
import { type Descriptors, describeAll, type Feature, gather, type Keypoint } from "./features";
import { type KernelArena, kernel } from "./generated/kernel";
import {
  DESCRIPTOR_NAMES,
  DETECTOR_NAMES,
  readOptions,
  SCALE_SPACE_NAMES,
  type SiftSettings,
} from "./options";
import { BASE_SCALE, eachLevel, type Level } from "./pyramid";
import type { SiftFeatures, SiftOptions } from "./types";

function findKeypoints(
  arena: KernelArena,
  { octave, level, handle, planes }: Level,
  settings: SiftSettings,
): Keypoint[] {
  const { peakThreshold, edgeThreshold, levels } = settings;
  const gaussians = arena.put(Uint32Array.from(planes));
  const list = arena.exports.detect(
    handle,
    gaussians,
    level,
    peakThreshold,
    edgeThreshold + 2 + 1 / edgeThreshold,
  );
  const found = arena.view(Float64Array, list + 8, 3 * arena.view(Float64Array, list, 1)[0]);
  const keypoints: Keypoint[] = [];
  const inPixels = (value: number): number => Math.fround(value * 2 ** octave);
  for (let at = 0; at < found.length; at += 3) {
    const scale = inPixels(BASE_SCALE * 2 ** (found[at + 2] / levels));
    keypoints.push({
      x: inPixels(found[at]),
      y: inPixels(found[at + 1]),
      scale,
      angle: 0,
      octave,
      level,
      source: 0,
    });
  }
  arena.release(gaussians);
  return keypoints;
}

function detectAndDescribe<T extends Descriptors>(
  input: Image,
  options: SiftOptions,
  Type: ArrayType<T>,
): SiftFeatures<T> {
  const image = checkImage("image", input);
  checkOptionNames(options, [...SCALE_SPACE_NAMES, ...DETECTOR_NAMES, ...DESCRIPTOR_NAMES]);
  const settings = { ...readOptions(options, image), orient: true };
  return kernel.run(
    `sift on ${image.width} × ${image.height} pixels from octave ${settings.firstOctave}`,
    (arena) => {
      const features: Feature[][] = [];
      for (const level of eachLevel(arena, image, settings, 2)) {
        const keypoints = findKeypoints(arena, level, settings);
        log(
          "info",
          () => `sift: ${keypoints.length} keypoints at octave ${level.octave}, level ${level.level}`,
        );
        if (keypoints.length === 0) continue;
        arena.exports.findGradient(level.handle, level.planes[1]);
        features.push(describeAll(arena, level.handle, keypoints, settings, Type));
      }
      return gather(arena, features.flat(), Type);
    },
  );
}

/**
 * Finds an image's SIFT frames, and describes each in 128 bytes.
 * @example const { pairs } = matchDescriptors(sift(left).descriptors, sift(right).descriptors);
 */
export function sift(image: Image, options: SiftOptions = {}): SiftFeatures {
  return detectAndDescribe(image, options, Uint8Array);
}

/** `sift` with float descriptors of unit length. */
export function siftFloat(image: Image, options: SiftOptions = {}): SiftFeatures<Float32Array<ArrayBuffer>> {
  return detectAndDescribe(image, options, Float32Array);
}
