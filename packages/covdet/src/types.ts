import type { Matrix, MatrixLike } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";

/** A detector: what it responds to, and how it chooses the scale. */
export type CovdetMethod =
  "dog" | "hessian" | "hessian-laplace" | "harris-laplace" | "multiscale-hessian" | "multiscale-harris";

/**
 * A frame per row. After x and y it has nothing, a scale, a scale and an angle (as SIFT's frames do), the entries 11, 12
 * and 22 of an ellipse's covariance, or a11, a12, a21 and a22.
 */
export type FramesLike = MatrixLike<Float64Array | Float32Array>;

/** The options that decide which blurred copies of the image there are. */
export interface ScaleSpaceOptions {
  /** Default "dog". */
  method?: CovdetMethod;
  /** −1 doubles the image first, and finds smaller features; each step up halves it. Default −1. */
  firstOctave?: number;
}

/** The options of `covdet`. */
export interface CovdetOptions extends ScaleSpaceOptions {
  /** Adapts each frame to an ellipse, which follows a change of viewpoint. Default false. */
  affine?: boolean;
  /** Rotates each frame to its dominant gradient, and adds a frame for each of up to three further ones. Default false. */
  orientation?: boolean;
  /** Drops a frame that is nearer to the border than this many times its scale. Default 2. */
  margin?: number;
  /** The least response. Default 0.01 for DoG, 0.003 for the Hessian detectors and 2e-6 for Harris. */
  peakThreshold?: number;
  /** The largest ratio of a peak's curvatures. Default 10. */
  edgeThreshold?: number;
  /** Keeps only this many frames: those with the strongest response. */
  maxFeatures?: number;
  /** Describes each frame by SIFT, or gives its patch of 41 × 41 samples. */
  descriptor?: "sift" | "patch";
  /** Frames to adapt, orient and describe, in place of detected ones. Their peak scores are 0. */
  frames?: FramesLike;
}

/** The options of `covdetAsync`. */
export interface CovdetAsyncOptions extends CovdetOptions, AsyncOptions {}

/** What `covdet` finds. */
export interface CovdetResult {
  /** x, y, a11, a12, a21 and a22 in each row: the point u of the unit disc lies at (x, y) + A u. */
  frames: Matrix<Float64Array<ArrayBuffer>>;
  /** The detector's response at each frame, with its sign. */
  peakScores: Float32Array<ArrayBuffer>;
  /** A row for each frame, if `descriptor` asks for it. SIFT descriptors have unit length. */
  descriptors?: Matrix<Float32Array<ArrayBuffer>>;
}

/** What `covdet` finds when `descriptor` is set. */
export type DescribedCovdetResult = Required<CovdetResult>;

/** The options of `covdetPatches`. */
export interface PatchOptions extends ScaleSpaceOptions {
  /** A patch has 2 × `resolution` + 1 samples along each side. From 1 to 255; default 20. */
  resolution?: number;
  /** It reaches this many times the frame's radius from its centre. Default 6. */
  extent?: number;
  /** The most blur that it may have, in units of the frame's shorter radius. Default 1. */
  smoothing?: number;
}
