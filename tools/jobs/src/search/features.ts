import type { Image } from "@vl/core";
import { checkImage, checkObject, checkOptionNames, integerOption } from "@vl/core/authoring";
import { sift } from "@vl/sift";
import { type Gray, type Size, scaling, workingImage } from "../working-image";
import type { OriginalOption, PhotoFeatures } from "./types";

export const WORKING_SIDE = 640;
const INDEXED_FEATURES = 1500;

export function fullSizeOf(name: string, image: Image, { original }: OriginalOption): Size {
  const { width, height } = checkImage(name, image);
  if (original === undefined) return { width, height };
  checkObject("original", original, "{ width, height }");
  return {
    width: integerOption("original.width", original.width, 1, 2 ** 32 - 1),
    height: integerOption("original.height", original.height, 1, 2 ** 32 - 1),
  };
}

export function siftOf(gray: Gray, maxFeatures: number): ReturnType<typeof sift> {
  return sift(gray, { firstOctave: -1, peakThreshold: 1, maxFeatures, root: true });
}

export function describe(name: string, image: Image, size: Size): PhotoFeatures {
  const gray = workingImage(name, image, WORKING_SIDE);
  const { frames, descriptors } = siftOf(gray, INDEXED_FEATURES);
  const [zoomX, , shiftX, , zoomY, shiftY] = scaling(gray, size).data;
  const zooms = [zoomX, zoomY, Math.sqrt(zoomX * zoomY), 1];
  const shifts = [shiftX, shiftY, 0, 0];
  const data = Float32Array.from(frames.data, (value, at) => value * zooms[at % 4] + shifts[at % 4]);
  return { ...size, frames: { data, rows: frames.rows, cols: 4 }, descriptors };
}

/**
 * The features that `photoCollection` takes from a photo, for a program that keeps them or finds them on workers.
 * @example const features = photoFeatures(image);
 */
export function photoFeatures(image: Image, options: OriginalOption = {}): PhotoFeatures {
  checkOptionNames(options, ["original"]);
  return describe("image", image, fullSizeOf("image", image, options));
}
