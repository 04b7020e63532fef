import type { Image, Volume } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";

/** An 8- or 16-bit image, whose colour becomes grey, or a volume. */
export type MserInput = Image<Uint8Array | Uint8ClampedArray | Uint16Array> | Volume;

/** Whether a region is darker or brighter than its surroundings. */
export type Polarity = "dark" | "bright";

/** `"full"`: samples touch diagonally too (8 neighbours in 2-D). `"face"`: along one axis only (4). */
export type Connectivity = "full" | "face";

/** The options of `mser`. */
export interface MserOptions {
  /** The number of grey levels over which a region must be stable, in the samples' own units. Default 5. */
  delta?: number;
  /** The smallest region, as a fraction of the image. Default 3 pixels. */
  minArea?: number;
  /** The largest region, as a fraction of the image. Default 0.75. */
  maxArea?: number;
  /** `minArea` in pixels. */
  minPixels?: number;
  /** `maxArea` in pixels. */
  maxPixels?: number;
  /** A region that grows by this fraction or more within `delta` levels is dropped. Default 0.25. */
  maxVariation?: number;
  /** A region must be smaller than the one around it by this fraction. Default 0.2; 0 or 1 keeps all. */
  minDiversity?: number;
  /** Default `"both"`. */
  polarity?: Polarity | "both";
  /** Default `"full"`. */
  connectivity?: Connectivity;
}

/** A maximally stable extremal region, with its moments and bounds. */
export interface Region {
  polarity: Polarity;
  connectivity: Connectivity;
  /** The linear index of the region's first sample with the value `level`. */
  seed: number;
  /** The largest value in a dark region, or the smallest in a bright one. */
  level: number;
  /** The number of samples. */
  area: number;
  /** The relative growth in area over `delta` levels. Lower is more stable. */
  variation: number;
  /** The index in `regions` of the nearest enclosing region of the same polarity, or -1. */
  parent: number;
  /** The centroid: x, y, … */
  mean: number[];
  /** The upper triangle by rows: xx, xy, yy in 2-D. */
  covariance: number[];
  /** Inclusive. */
  bounds: { min: number[]; max: number[] };
}

/** How many extremal regions there were, and how many each test dropped. */
export interface MserStats {
  extremal: number;
  unstable: number;
  tooUnstable: number;
  tooBig: number;
  tooSmall: number;
  duplicates: number;
}

/** The stable regions, and the counts of those that were dropped. */
export interface MserResult {
  /** Dark before bright; then by level, rising for dark and falling for bright; then by seed. */
  regions: Region[];
  stats: MserStats;
}

/** The options of `mserAsync`. */
export interface MserAsyncOptions extends MserOptions, AsyncOptions {}
