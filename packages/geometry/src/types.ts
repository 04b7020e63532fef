import type { Matrix, MatrixLike, RandomOptions } from "@vl/core";

/** x and y first. Further columns are ignored, so frames fit as they are. */
export type Points = MatrixLike<Float64Array | Float32Array>;

/** 3 × 3, by rows. It takes (x, y, 1) to (u w, v w, w). */
export type Transform = Matrix<Float64Array<ArrayBuffer>>;

/** A 3 × 3 matrix, flat or as an array of rows. */
export type TransformLike = MatrixLike<Float64Array | Float32Array>;

/** A family of transforms of the plane. */
export type PlanarModel = "similarity" | "affine" | "homography";

/** The options of the RANSAC fits, such as `fitHomography`. */
export interface FitOptions extends RandomOptions {
  /** A row of `from` and a row of `to` for each match, as `matchDescriptors` gives them. Default: row i with row i. */
  pairs?: MatrixLike<Uint32Array>;
  /** The largest error of an inlier, in pixels of `to`. Default 3; for a fundamental matrix 1, as Sampson's distance. */
  threshold?: number;
  /** The probability of having drawn an all-inlier sample, at which RANSAC stops. Default 0.999. */
  confidence?: number;
  /** The most samples to draw. Default 10,000. */
  maxIterations?: number;
}

/** A model found by RANSAC, with its inliers. */
export interface Fit {
  matrix: Transform;
  /** The matches within the threshold, ascending. */
  inliers: Uint32Array<ArrayBuffer>;
  /** The RMS error of the inliers. */
  error: number;
}

/** The options of `warpImage`. */
export interface WarpOptions {
  width: number;
  height: number;
  /** For the pixels that the image does not reach: one value, or one for each channel. Default 0. */
  fill?: number | readonly number[];
}
