import type { Matrix } from "@vl/core";
import type { KmeansOptions } from "@vl/core/authoring/kmeans";
import type { AsyncOptions } from "@vl/core/authoring/workers";

/** The options of `hikmeans`. */
export interface HikmeansOptions extends KmeansOptions {
  /** The number of levels, from 1 to 64. */
  depth: number;
}

/** The options of `hikmeansAsync`. */
export interface HikmeansAsyncOptions extends HikmeansOptions, AsyncOptions {}

/** A vocabulary tree. Do not edit its arrays in place: the kernel keeps a copy. `hikmeansNode` finds its nodes. */
export interface HikmeansModel {
  readonly k: number;
  readonly depth: number;
  readonly dimension: number;
  /** The number of centres in each node, depth first. A cluster that got no vectors has a node of size 0. */
  readonly nodeSizes: Uint32Array<ArrayBuffer>;
  /** The nodes' centres, in the same order. */
  readonly centers: Uint8Array<ArrayBuffer>;
}

/** A vocabulary tree, and the path of each training vector in it. */
export interface HikmeansResult {
  model: HikmeansModel;
  /** For each vector, its child at each level, root first. */
  paths: Matrix<Uint32Array<ArrayBuffer>>;
}
