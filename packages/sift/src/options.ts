import type { Image } from "@vl/core";
import { booleanOption, integerOption, numberOption, positiveOption } from "@vl/core/authoring";
import type { DescribeSiftOptions, SiftOptions } from "./types";

export type SiftSettings = Required<DescribeSiftOptions>;

export const SCALE_SPACE_NAMES = ["octaves", "levels", "firstOctave"] as const;
export const DESCRIPTOR_NAMES = ["normThreshold", "magnification", "windowSize", "root"] as const;
export const DETECTOR_NAMES = ["peakThreshold", "edgeThreshold"] as const;
export const SIFT_NAMES: readonly (keyof SiftOptions)[] = [
  ...SCALE_SPACE_NAMES,
  ...DETECTOR_NAMES,
  ...DESCRIPTOR_NAMES,
  "maxFeatures",
];

export function readOptions(
  options: DescribeSiftOptions,
  { width, height }: Pick<Image, "width" | "height">,
): SiftSettings {
  const {
    levels = 3,
    peakThreshold = 0,
    edgeThreshold = 10,
    normThreshold = 0,
    magnification = 3,
    windowSize = 2,
  } = options;
  const { firstOctave: first = 0, orient = false, root = false, maxFeatures = Infinity } = options;
  const firstOctave = integerOption("firstOctave", first, -8, 30);
  const { octaves = Math.max(1, Math.floor(Math.log2(Math.min(width, height))) - firstOctave - 3) } = options;
  return {
    firstOctave,
    octaves: integerOption("octaves", octaves, 0, 64),
    levels: integerOption("levels", levels, 1, 255),
    peakThreshold: numberOption("peakThreshold", peakThreshold, 0),
    edgeThreshold: numberOption("edgeThreshold", edgeThreshold, 1, Infinity),
    normThreshold: numberOption("normThreshold", normThreshold, 0),
    magnification: positiveOption("magnification", magnification),
    windowSize: positiveOption("windowSize", windowSize),
    maxFeatures: integerOption("maxFeatures", maxFeatures, 0, Infinity),
    root: booleanOption("root", root),
    orient: booleanOption("orient", orient),
  };
}
