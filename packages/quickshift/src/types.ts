import type { Image, Progress, RandomOptions } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";

/** The options of `quickshift`. */
export interface QuickshiftOptions {
  /** The deviation of the Gaussian that estimates the density, in pixels and in sample units alike. */
  kernelSize: number;
  /** The longest link. Default 3 × `kernelSize`; `Infinity` for no limit. The medoid variant has none. */
  maxDistance?: number;
  /** Links each pixel to the one nearest its window's weighted mean. Default false. */
  medoid?: boolean;
}

/** Each pixel's link to a denser one, and the density itself. */
export interface QuickshiftTree {
  /** For each pixel, the index of its parent; its own for a root. */
  parents: Int32Array<ArrayBuffer>;
  /** The length of each link, `Infinity` for a root. In a medoid tree, its score instead. */
  lengths: Float64Array<ArrayBuffer>;
  density: Float64Array<ArrayBuffer>;
  width: number;
  height: number;
  medoid: boolean;
}

/** Each pixel's segment, and the number of segments. */
export interface Segments {
  /** For each pixel, its segment. They are numbered by their roots, column by column. */
  labels: Uint32Array<ArrayBuffer>;
  count: number;
}

/** The options of `superpixels`. */
export interface SuperpixelOptions extends RandomOptions {
  /** How much colour counts against position. Default 0.5. */
  ratio?: number;
  /** Default 2. */
  kernelSize?: number;
  /** Larger gives larger segments. Default 10. */
  maxDistance?: number;
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

/** A photo's segments, with their mean colours and the tree that they were cut from. */
export interface Superpixels extends Segments {
  /** Each pixel in its segment's mean colour, from 0 to 1: grey or RGB, as the photo is. */
  mean: Required<Image<Float32Array<ArrayBuffer>>>;
  /** For cutting again at a smaller distance. */
  tree: QuickshiftTree;
}

/** The options of `quickshiftEdges`. */
export interface EdgeOptions {
  /** The distances to cut at, in order. Default: the whole parts of the links' lengths, but the smallest. */
  levels?: readonly number[];
  /** How many of the default levels to keep, evenly spread. Default 50. */
  maxLevels?: number;
}

/** The edge stability map of `quickshiftEdges`. */
export interface EdgeMap extends Required<Image<Float64Array<ArrayBuffer>>> {
  levels: number[];
}

/** The options of `superpixelsAsync`. */
export interface SuperpixelAsyncOptions extends SuperpixelOptions, AsyncOptions {}
