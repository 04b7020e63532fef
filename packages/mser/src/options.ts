import {
  checkExclusive,
  checkOptionNames,
  choiceOption,
  integerOption,
  numberOption,
  reject,
} from "@vl/core/authoring";
import type { Connectivity, MserAsyncOptions, Polarity } from "./types";

export interface MserSettings {
  delta: number;
  minPixels: number;
  maxPixels: number;
  maxVariation: number;
  minDiversity: number;
  polarities: Polarity[];
  connectivity: Connectivity;
}

function fractionOption(name: string, value: unknown, pixelName: string): number {
  if (typeof value === "number" && value > 1) {
    reject(
      "INVALID_OPTION",
      name,
      "a fraction of the image, from 0 to 1",
      value,
      `For pixels, use ${pixelName}.`,
    );
  }
  return numberOption(name, value, 0, 1);
}

// The product of a fraction and a count may round across a whole number, so the quotient decides.
function leastPixels(fraction: number, samples: number): number {
  const nearest = Math.round(fraction * samples);
  return nearest / samples < fraction ? nearest + 1 : nearest;
}

function mostPixels(fraction: number, samples: number): number {
  const nearest = Math.round(fraction * samples);
  return nearest / samples > fraction ? nearest - 1 : nearest;
}

export function readOptions(
  options: MserAsyncOptions,
  samples: number,
  otherNames: readonly (keyof MserAsyncOptions)[],
): MserSettings {
  checkOptionNames(options, [
    "delta",
    "minArea",
    "maxArea",
    "minPixels",
    "maxPixels",
    "maxVariation",
    "minDiversity",
    "polarity",
    "connectivity",
    ...otherNames,
  ]);
  checkExclusive(options, "minArea", "minPixels");
  checkExclusive(options, "maxArea", "maxPixels");
  const { delta = 5, minArea, maxArea = 0.75, minPixels = 3, maxPixels } = options;
  const { maxVariation = 0.25, minDiversity = 0.2, polarity = "both", connectivity = "full" } = options;
  const least =
    minArea === undefined
      ? Math.ceil(numberOption("minPixels", minPixels, 0))
      : leastPixels(fractionOption("minArea", minArea, "minPixels"), samples);
  const most =
    maxPixels === undefined
      ? mostPixels(fractionOption("maxArea", maxArea, "maxPixels"), samples)
      : Math.floor(numberOption("maxPixels", maxPixels, 0, Infinity));
  const side = choiceOption("polarity", polarity, ["dark", "bright", "both"]);
  return {
    // Capped where a larger value changes nothing, so that each fits the kernel's integers.
    delta: Math.min(integerOption("delta", delta, 0), 65536),
    minPixels: Math.min(least, samples + 1),
    maxPixels: Math.min(most, samples),
    maxVariation: numberOption("maxVariation", maxVariation, 0, Infinity),
    minDiversity: numberOption("minDiversity", minDiversity, 0),
    polarities: side === "both" ? ["dark", "bright"] : [side],
    connectivity: choiceOption("connectivity", connectivity, ["full", "face"]),
  };
}
