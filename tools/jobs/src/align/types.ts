import type { Matrix, Progress, RandomOptions } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import type { PlanarModel, Transform } from "@vl/geometry";

/** The options of `alignImages`. */
export interface AlignOptions extends RandomOptions {
  /** Default `"homography"`, which suits any flat thing, and any scene from a camera that only rotated. */
  model?: PlanarModel;
  /** Features are found on copies reduced to this size. Default 1,024. */
  maxSide?: number;
  /** Whether to try costlier methods if SIFT fails. Default true; false suits live video. */
  thorough?: boolean;
  /** Counts the methods that have been tried. It jumps to the end once one succeeds. */
  onProgress?: (progress: Progress) => void;
}

/** The options of `alignImagesAsync`. */
export interface AlignAsyncOptions extends AlignOptions, AsyncOptions {}

/** A result of `alignImages` has every field. One that a program makes itself needs only the first three. */
export interface Alignment {
  /** From the moving image to the fixed one, in their full-size pixels. */
  matrix: Transform;
  /** The inliers: x and y in the moving image, then in the fixed one. */
  matches: Matrix<Float64Array<ArrayBuffer>>;
  /** Their RMS reprojection error, in pixels of the fixed image. */
  error: number;
  /** The share of the overlap's textured area in which the two images agree, from 0 to 1. */
  agreement?: number;
  /** The places where they do not, as x and y in the fixed image. */
  disagreements?: Matrix<Float64Array<ArrayBuffer>>;
}
