import type { MatrixLike, Progress } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";

export type Cells = Float64Array | Float32Array | Uint32Array;

/** Counts or probabilities: a row per value, and a column per label. */
export type AibTable = MatrixLike<Cells>;

/** The options of `aib`. */
export interface AibOptions {
  /** Gives all-zero rows a cluster too, at no loss. Default false: they take no part. */
  clusterNull?: boolean;
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

/** The merges depend on each other, so one worker does them all, whatever `threads` allows. */
export interface AibAsyncOptions extends AibOptions, AsyncOptions {}

/** The tree of merges that `aib` builds, with the mutual information left after each. */
export interface AibTree {
  /** n. The values are nodes 0 … n − 1, and merge i makes node n + i. */
  valueCount: number;
  /** The last node made, or the only value that took part. */
  root: number;
  /** For each of the 2n − 1 nodes; -1 for the root and for nodes that are unused. */
  parents: Int32Array<ArrayBuffer>;
  /** The information about the labels, in nats, before any merge and after each; NaN past the last. */
  costs: Float64Array<ArrayBuffer>;
}
