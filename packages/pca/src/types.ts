import type { Matrix } from "@vl/core";
import type { Floats, VectorsLike } from "@vl/core/authoring/dense";

export type { VectorsLike };

/** The options of `pca`. */
export interface PcaOptions {
  /** How many axes to keep. */
  components: number;
  /** Whether `pcaProject` scales each axis to unit variance. Default false. */
  whiten?: boolean;
}

/** The mean and the principal axes of some data. */
export interface PcaModel {
  mean: Floats;
  /** A unit vector in each row, by falling variance. Its largest component is positive. */
  axes: Matrix<Floats>;
  /** Of the data along each axis, with the divisor rows − 1. */
  variances: Floats;
  /** Default false. */
  whiten?: boolean;
}

/** A model, and the share of the variance that it keeps. */
export interface PcaResult {
  model: PcaModel;
  /** The share of the data's variance that the axes keep. */
  explained: number;
}
