import type { Matrix, RandomOptions } from "@vl/core";

export type Coordinates = Uint8Array | Float32Array | Float64Array;

/** The distance by which a forest finds neighbours. */
export type KdMetric = "squared-l2" | "l1";

/** The options of `kdforest`. */
export interface KdforestOptions extends RandomOptions {
  /** More trees find more within a budget. Default 1, which is all that an exact search uses. */
  trees?: number;
  /** Default `"median"`. */
  split?: "median" | "mean";
  /** Default `"squared-l2"`. */
  metric?: KdMetric;
}

/** Do not edit a forest's arrays in place: the kernel keeps a copy. */
export interface KdForest {
  readonly metric: KdMetric;
  readonly trees: number;
  /** A copy of the n points. */
  readonly points: Matrix<Uint8Array<ArrayBuffer> | Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer>>;
  /** For each tree, the points in the order of its leaves. */
  readonly order: Uint32Array<ArrayBuffer>;
  /** For each tree, its n − 1 nodes depth first: the axis, the points on the low side, and the threshold. */
  readonly axes: Uint32Array<ArrayBuffer>;
  readonly lowSizes: Uint32Array<ArrayBuffer>;
  readonly thresholds: Float64Array<ArrayBuffer>;
}

/** The options of `kdforestQuery`. */
export interface KdforestQueryOptions {
  /** The neighbours wanted. Default 1. */
  k?: number;
  /** The most distances to measure for each query. Default `Infinity`: the search is exact. */
  maxComparisons?: number;
}

/** The nearest points to each query, the nearest first. */
export interface Neighbors {
  /** k for each query, by distance and then by index; -1 where fewer were found. */
  indices: Matrix<Int32Array<ArrayBuffer>>;
  /** In the forest's metric, so squared by default; NaN where fewer were found. */
  distances: Matrix<Float64Array<ArrayBuffer>>;
  /** The distances measured, over all queries. */
  comparisons: number;
}
