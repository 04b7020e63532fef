import type { Image } from "@vl/core";
import {
  booleanOption,
  checkImage,
  checkOptionNames,
  choiceOption,
  integerOption,
  numberOption,
  reject,
  type Size,
  sizeAt,
} from "@vl/core/authoring";
import type { Frame } from "./frame";
import { readFrames } from "./given";
import { METHODS } from "./methods";
import type { PatchGeometry } from "./patches";
import { lastOctaveOf, type ScaleSpacePlan } from "./scale-space";
import type { CovdetAsyncOptions, CovdetMethod, ScaleSpaceOptions } from "./types";

export interface Plan extends ScaleSpacePlan {
  image: Required<Image>;
  given?: Frame[];
  affine: boolean;
  orientation: boolean;
  margin: number;
  maxFeatures: number;
  descriptor?: "sift" | "patch";
  job: string;
}

export const DEFAULT_PATCH: PatchGeometry = { resolution: 20, extent: 6, smoothing: 1 };
// Positions within a level are rounded as floats.
const MAX_SIDE = 2 ** 22;

/** An image too small for the first octave has no features, but given frames still get patches from it. */
export function readOctaves(
  size: Size,
  { method = "dog", firstOctave = -1 }: ScaleSpaceOptions,
  hasFrames: boolean,
): Omit<ScaleSpacePlan, "needsPatches"> {
  const name = choiceOption("method", method, Object.keys(METHODS) as CovdetMethod[]);
  const { width, height } = sizeAt(size, integerOption("firstOctave", firstOctave, -3, 30));
  if (Math.max(width, height) > MAX_SIDE)
    reject(
      "LIMIT_EXCEEDED",
      "The first octave's longer side",
      `at most ${MAX_SIDE}`,
      Math.max(width, height),
    );
  const last = lastOctaveOf(size);
  if (!hasFrames) return { method: METHODS[name], firstOctave, lastOctave: last < 0 ? -Infinity : last };
  const lastOctave = Math.max(0, last);
  return { method: METHODS[name], firstOctave: Math.min(firstOctave, lastOctave), lastOctave };
}

export function planCovdet(
  image: Image,
  options: CovdetAsyncOptions,
  otherNames: readonly (keyof CovdetAsyncOptions)[] = [],
): Plan {
  const checked = checkImage("image", image);
  checkOptionNames(options, [
    "method",
    "affine",
    "orientation",
    "margin",
    "firstOctave",
    "peakThreshold",
    "edgeThreshold",
    "maxFeatures",
    "descriptor",
    "frames",
    ...otherNames,
  ]);
  const given = options.frames === undefined ? undefined : readFrames(options.frames);
  const octaves = readOctaves(checked, options, Boolean(given));
  const { affine = false, orientation = false, margin = 2, maxFeatures = Infinity, descriptor } = options;
  const { peakThreshold = octaves.method.peakThreshold, edgeThreshold = 10 } = options;
  const thresholds = {
    peakThreshold: numberOption("peakThreshold", peakThreshold, 0),
    edgeThreshold: numberOption("edgeThreshold", edgeThreshold, 0, Infinity),
  };
  return {
    ...octaves,
    image: checked,
    given,
    thresholds: given ? undefined : thresholds,
    affine: booleanOption("affine", affine),
    orientation: booleanOption("orientation", orientation),
    margin: numberOption("margin", margin, 0),
    maxFeatures: integerOption("maxFeatures", maxFeatures, 0, Infinity),
    descriptor:
      descriptor === undefined ? undefined : choiceOption("descriptor", descriptor, ["sift", "patch"]),
    needsPatches: affine || orientation || Boolean(descriptor) || octaves.method.scale === "laplacian",
    job: `covdet on ${checked.width} × ${checked.height} pixels`,
  };
}
