import type { Matrix } from "@vl/core";
import type { Floats, Metric, TrainingOptions, VectorsLike } from "@vl/core/authoring/dense";
import type { AsyncOptions } from "@vl/core/authoring/workers";

export type { VectorsLike };

/** The options of `kmeans`. */
export interface KmeansOptions extends TrainingOptions {
  /** The number of centres. */
  k: number;
  /** The first centres: by k-means++ (the default), distinct vectors of the data, or these. */
  init?: "kmeans++" | "data" | VectorsLike;
  /** `"l2"`, the default, gives means; `"l1"` gives medians. */
  metric?: Metric;
  /** It stops when an update gains less than this share of all that has been gained. Default 1e-4. */
  tolerance?: number;
}

/** The options of `kmeansAsync`. */
export interface KmeansAsyncOptions extends KmeansOptions, AsyncOptions {}

/** The centres of k-means, and their metric. */
export interface KmeansModel {
  centers: Matrix<Floats>;
  /** Default `"l2"`. */
  metric?: Metric;
}

/** The centres that `kmeans` found, each row's cluster, and how the run ended. */
export interface KmeansResult {
  model: KmeansModel;
  /** For each vector, the lowest index among its nearest centres. */
  assignments: Uint32Array<ArrayBuffer>;
  /** How many times the centres were updated. */
  iterations: number;
  converged: boolean;
  /** The mean distance from a vector to its centre; squared for `"l2"`. */
  distortion: number;
}

/** The steps apply in this order. */
export interface VladOptions {
  /** Divides each centre's block by its number of vectors. Default false. */
  normalizeMass?: boolean;
  /** Takes signed square roots. Default false. */
  squareRoot?: boolean;
  /** Scales each block to unit length. Default false. */
  normalizeComponents?: boolean;
  /** Scales the whole to unit length. Default true. */
  normalize?: boolean;
}
