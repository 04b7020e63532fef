import type { Matrix, MatrixLike } from "@vl/core";
import type { KmeansOptions } from "@vl/core/authoring/kmeans";
import type { AsyncOptions } from "@vl/core/authoring/workers";

/** The options of `ikmeans`. */
export interface IkmeansOptions extends KmeansOptions {
  /** The first centres: distinct vectors of the data (the default), uniform bytes, k-means++, or these. */
  init?: "data" | "random" | "kmeans++" | MatrixLike<Uint8Array>;
}

/** The options of `ikmeansAsync`. */
export interface IkmeansAsyncOptions extends IkmeansOptions, AsyncOptions {}

/** The centres of integer k-means. */
export interface IkmeansModel<Data extends Uint8Array = Uint8Array<ArrayBuffer>> {
  centers: Matrix<Data>;
}

/** The centres that `ikmeans` found, each vector's cluster, and how the run ended. */
export interface IkmeansResult {
  model: IkmeansModel;
  /** For each vector, the lowest index among its nearest centres. */
  assignments: Uint32Array<ArrayBuffer>;
  /** How many times the centres were updated. */
  iterations: number;
  /** Whether the last update changed no assignment. */
  converged: boolean;
  /** The mean squared distance from a vector to its centre. */
  distortion: number;
}
