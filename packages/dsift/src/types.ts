import type { Matrix } from "@vl/core";

export type Pair = readonly [x: number, y: number];

/** The options of `dsift` and `dsiftFloat`. */
export interface DsiftOptions {
  /** The pixels from one descriptor to the next. Default 1. */
  step?: number | Pair;
  /** The side of a cell in pixels. Default 3. */
  binSize?: number | Pair;
  /** The inclusive box that the centres of all cells must lie in. Default: the image. */
  bounds?: { min: Pair; max: Pair };
  /** The cells across and down, and the directions. Default 4, 4 and 8. */
  geometry?: { x?: number; y?: number; orientations?: number };
  /** `"flat"` weighs each cell as a whole, which is faster for large cells. Default `"gaussian"`. */
  window?: "gaussian" | "flat";
  /** The deviation of the window, in cells. Default 2. */
  windowSize?: number;
  /** Gives RootSIFT: the square roots of the descriptor, at unit length. Default false. */
  root?: boolean;
}

/** SIFT descriptors on a regular grid, with their positions. */
export interface DsiftFeatures<Descriptor = Uint8Array<ArrayBuffer>> {
  /** The centre of each descriptor, x and y, row by row. */
  frames: Matrix<Float64Array<ArrayBuffer>>;
  descriptors: Matrix<Descriptor>;
  /** The mean gradient under each descriptor: a measure of its contrast. */
  norms: Float32Array<ArrayBuffer>;
}

/** The colour space in which `phow` describes an image. */
export type PhowColor = "gray" | "rgb" | "hsv" | "opponent";

/** The options of `phow`. */
export interface PhowOptions {
  /** The sides of the cells, in pixels. Default 4, 6, 8 and 10. */
  sizes?: readonly number[];
  /** The pixels from one descriptor to the next. Default 2. */
  step?: number;
  /** Any but `"gray"`, the default, joins three descriptors into 384 values. */
  color?: PhowColor;
  /** Descriptors with less contrast are zeros. It is for white at 1, as integer samples are scaled. Default 0.005. */
  contrastThreshold?: number;
}

/** Dense SIFT descriptors at several sizes, with their positions. */
export interface PhowFeatures {
  /** x, y, the first channel's contrast and the cell size: size by size, and row by row. */
  frames: Matrix<Float64Array<ArrayBuffer>>;
  descriptors: Matrix<Uint8Array<ArrayBuffer>>;
}
