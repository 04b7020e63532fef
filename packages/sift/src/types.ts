import type { Image, Matrix, MatrixLike } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";

/** The options that shape the Gaussian scale space. */
export interface ScaleSpaceOptions {
  /** Default: as many as leave about 16 pixels a side. */
  octaves?: number;
  /** Levels per octave. Default 3. */
  levels?: number;
  /** -1 doubles the image first, and finds smaller features; 1 halves it. Default 0. */
  firstOctave?: number;
}

/** The options that shape a SIFT descriptor. */
export interface DescriptorOptions {
  /** A descriptor whose raw length is below this becomes all zeros. Default 0. */
  normThreshold?: number;
  /** The side of a descriptor's cell, in scales. Default 3. */
  magnification?: number;
  /** The deviation of the descriptor's Gaussian window, in cells. Default 2. */
  windowSize?: number;
  /** RootSIFT, which matches better: the square roots of a descriptor divided by its sum. Default false. */
  root?: boolean;
}

/** The options of `sift` and `siftFloat`. */
export interface SiftOptions extends ScaleSpaceOptions, DescriptorOptions {
  /** The least contrast of a keypoint, in the samples' own units. Default 0. */
  peakThreshold?: number;
  /** The most that a keypoint's two curvatures may differ, as a ratio. Default 10. */
  edgeThreshold?: number;
  /** Keeps only this many frames, those of highest contrast. Default: all. */
  maxFeatures?: number;
}

/** The options of `siftAsync`. */
export interface SiftAsyncOptions extends SiftOptions, AsyncOptions {}

/** The options of `describeSift` and `describeSiftFloat`. */
export interface DescribeSiftOptions extends SiftOptions {
  /** Replaces each frame with one for each of its 0 to 4 dominant directions. Default false. */
  orient?: boolean;
}

/** SIFT frames with their descriptors. */
export interface SiftFeatures<Descriptor = Uint8Array<ArrayBuffer>> {
  /** x, y, scale and angle. */
  frames: Matrix<Float64Array<ArrayBuffer>>;
  /** 128 values for each frame. */
  descriptors: Matrix<Descriptor>;
  /** Where in the scale space each frame was described. Levels count from 1. */
  octaves: Int8Array<ArrayBuffer>;
  levels: Uint8Array<ArrayBuffer>;
}

/** The descriptors of given frames, with the input row of each. */
export interface DescribedSift<Descriptor = Uint8Array<ArrayBuffer>> extends SiftFeatures<Descriptor> {
  /** The input row of each frame. */
  sources: Uint32Array<ArrayBuffer>;
}

/** Frames to describe. A result of `sift` fits, and then gives the same descriptors again. */
export interface SiftFrames {
  frames: MatrixLike<Float64Array | Float32Array>;
  octaves?: ArrayLike<number>;
  levels?: ArrayLike<number>;
}

/** The centre and the moments of a region, as `mser` gives them. */
export interface EllipticalRegion {
  /** x and y. */
  mean: ArrayLike<number>;
  /** xx, xy and yy. */
  covariance: ArrayLike<number>;
}

/** The options of `describeRegions`. */
export interface DescribeRegionsOptions extends Omit<DescriptorOptions, "magnification"> {
  /** The radius that is described, in radii of the region's ellipse. Default 3. */
  extent?: number;
}

/** The descriptors of affine-normalised regions, with their frames and shapes. */
export interface DescribedRegions extends Pick<DescribedSift, "frames" | "descriptors" | "sources"> {
  /** For each frame, a 2 × 2 matrix by rows that takes the unit circle to the ellipse, and +x to the frame's direction. */
  shapes: Matrix<Float64Array<ArrayBuffer>>;
}

/** One image of the Gaussian scale space. */
export interface GaussianLevel extends Required<Image<Float32Array<ArrayBuffer>>> {
  octave: number;
  level: number;
}

/** The options of `matchDescriptors`. */
export interface MatchOptions {
  /** The nearest must be nearer than this times the second nearest, in plain distances. Default √(2/3). */
  maxRatio?: number;
  /** Keeps a pair only if each is the other's nearest. Default false. */
  mutual?: boolean;
}

/** The pairs of descriptors that pass the ratio test, and their distances. */
export interface Matches {
  /** A row of the first set and a row of the second, in the order of the first. */
  pairs: Matrix<Uint32Array<ArrayBuffer>>;
  squaredDistances: Float64Array<ArrayBuffer>;
}
