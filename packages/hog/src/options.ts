import { VlError } from "@vl/core";
import {
  booleanOption,
  checkArray,
  checkLength,
  checkObject,
  checkOptionNames,
  checkSize,
  choiceOption,
  integerOption,
  reject,
} from "@vl/core/authoring";
import type { HogFeatures, HogOptions, HogPolarOptions, HogSize } from "./types";

export type HogSettings = Required<HogPolarOptions>;

const NAMES = ["cellSize", "variant", "orientations", "bilinear", "transposed"] as const;
const MAX_ORIENTATIONS = 65536;

export function readOptions(options: HogPolarOptions, isPolar = false): HogSettings {
  checkOptionNames(options, isPolar ? [...NAMES, "directed"] : NAMES);
  const {
    cellSize = 8,
    variant = "uoctti",
    orientations = 9,
    bilinear = false,
    transposed = false,
    directed = true,
  } = options;
  return {
    cellSize: integerOption("cellSize", cellSize, 1),
    variant: choiceOption("variant", variant, ["uoctti", "dalal-triggs"]),
    orientations: integerOption("orientations", orientations, 1, MAX_ORIENTATIONS),
    bilinear: booleanOption("bilinear", bilinear),
    transposed: booleanOption("transposed", transposed),
    directed: booleanOption("directed", directed),
  };
}

export function dimensionOf({
  variant,
  orientations,
}: Pick<HogSettings, "variant" | "orientations">): number {
  return variant === "uoctti" ? 3 * orientations + 4 : 4 * orientations;
}

export function sizeOf(width: number, height: number, settings: HogSettings): HogSize {
  const { cellSize } = settings;
  const least = Math.max(3, cellSize);
  if (width < least || height < least) {
    const message = `A ${width} × ${height} image is too small: with cellSize ${cellSize}, each side must be at least ${least}.`;
    throw new VlError("INVALID_INPUT", message);
  }
  const cells = (pixels: number): number => Math.floor((pixels + Math.floor(cellSize / 2)) / cellSize);
  return { width: cells(width), height: cells(height), dimension: dimensionOf(settings) };
}

/**
 * The size of the features of an image, without computing them.
 * @example hogSize(64, 128); // { width: 8, height: 16, dimension: 31 }
 */
export function hogSize(width: number, height: number, options: HogOptions = {}): HogSize {
  return sizeOf(checkSize("width", width), checkSize("height", height), readOptions(options, true));
}

export function checkFeatures(features: HogFeatures<Float32Array>): void {
  checkObject("features", features, "a result of hog");
  const { data, width, height, dimension, variant, orientations, transposed } = features;
  if (variant !== "uoctti" && variant !== "dalal-triggs") {
    reject("INVALID_INPUT", "features.variant", '"uoctti" or "dalal-triggs"', variant);
  }
  if (typeof transposed !== "boolean")
    reject("INVALID_INPUT", "features.transposed", "true or false", transposed);
  checkSize("features.orientations", orientations);
  if (dimension !== dimensionOf(features)) {
    reject(
      "INVALID_INPUT",
      "features.dimension",
      `${dimensionOf(features)} for this variant and orientations`,
      dimension,
    );
  }
  checkArray("features.data", data, ["Float32Array"]);
  checkLength("features.data", data, [
    dimension,
    checkSize("features.height", height),
    checkSize("features.width", width),
  ]);
}
