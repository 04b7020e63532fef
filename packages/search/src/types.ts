import type { Matrix, MatrixLike } from "@vl/core";

/** An image's visual words, and optionally the frame of each. */
export interface Query {
  /** Any 32-bit numbers, in any order, with repeats. */
  words: Uint32Array;
  /** x, y, scale and angle; a row per word. */
  frames?: MatrixLike<Float64Array | Float32Array>;
}

/** An image to index: its id, its visual words and their frames. */
export interface WordImage extends Query {
  id: string;
}

/** An inverted file. Do not edit its arrays in place. */
export interface SearchIndex {
  readonly ids: readonly string[];
  /** The distinct words, ascending. */
  readonly words: Uint32Array<ArrayBuffer>;
  /** Where each word's postings begin, and where the last one's end. */
  readonly starts: Uint32Array<ArrayBuffer>;
  /** One for each feature, by word and then by image: the image's number times 256, plus a byte of its frame. */
  readonly postings: Uint32Array<ArrayBuffer>;
  /** The other three bytes of each frame. Empty if no image has frames. */
  readonly places: Uint8Array<ArrayBuffer>;
  /** For each image, the square around its frames: the centre's x and y, and the side, which is 0 without frames. */
  readonly squares: Float64Array<ArrayBuffer>;
  /** For each image, one over the length of its weights. */
  readonly inverseNorms: Float32Array<ArrayBuffer>;
}

/** The options of `search`. */
export interface SearchOptions {
  /** The most hits. Default 10. */
  limit?: number;
  /** How many of the best by score to check. Default 50 or `limit`, whichever is more; 0 without frames. */
  verify?: number;
}

/** The options of `mergeSearchIndexes`. */
export interface MergeOptions {
  /** The ids to leave out. */
  without?: Iterable<string>;
}

/** The options of `indexedImages`. */
export interface ImagesOptions {
  /** Only the images with these ids, which takes far less memory. Default: all. */
  ids?: Iterable<string>;
}

/** An indexed image that shares words with the query. */
export interface Hit {
  id: string;
  /** The cosine of the two images' TF-IDF weights, from 0 to 1. */
  score: number;
  /** The number of distinct inliers of the homography; 0 if the hit was not checked. */
  inliers: number;
  /** Whether they are too many, and too widely spread, for chance or a shared logo. */
  verified: boolean;
  /** The 3 × 3 homography from that image to the query, if the hit is verified. */
  matrix: Matrix<Float64Array<ArrayBuffer>> | null;
}

/** A vocabulary tree, as `hikmeans` trains it. */
export interface Vocabulary {
  readonly k: number;
  readonly depth: number;
  readonly dimension: number;
  readonly nodeSizes: Uint32Array;
  readonly centers: Uint8Array;
}

/** The options of `visualWords`. */
export interface WordOptions {
  /** The most words for each descriptor; those far beyond the nearest are left out. Default 1, for indexing; 3 suits a query. */
  count?: number;
}
