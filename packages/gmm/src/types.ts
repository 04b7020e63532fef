import type { Matrix } from "@vl/core";
import type { Floats, TrainingOptions, VectorsLike } from "@vl/core/authoring/dense";
import type { AsyncOptions } from "@vl/core/authoring/workers";

export type { VectorsLike };

/** A mixture of Gaussians with diagonal covariances; a row for each mode. */
export interface GmmModel {
  means: Matrix<Floats>;
  variances: Matrix<Floats>;
  /** A mode whose prior is below 1e-6 is ignored. */
  priors: Floats;
}

/** The options of `gmm`. */
export interface GmmOptions extends TrainingOptions {
  /** The number of modes. */
  k: number;
  /** The start: five updates of k-means (the default), k-means++ means with the data's variances, or this mixture. */
  init?: "kmeans" | "random" | GmmModel;
  /** The least variance: one number, or one for each column. Default 1e-4. */
  varianceFloor?: number | ArrayLike<number>;
}

/** The options of `gmmAsync`. */
export interface GmmAsyncOptions extends GmmOptions, AsyncOptions {}

/** A fitted Gaussian mixture, and how the fit ended. */
export interface GmmResult {
  model: GmmModel;
  /** Of all the data, under the model. */
  logLikelihood: number;
  /** How many times the model was updated. */
  iterations: number;
  /** Whether the last update changed the log-likelihood by less than 1e-5 of it. */
  converged: boolean;
}

/** `squareRoot` and `normalize` together give the improved Fisher vector. */
export interface FisherOptions {
  /** Takes signed square roots. Default false. */
  squareRoot?: boolean;
  /** Then scales the whole to unit length. Default false. */
  normalize?: boolean;
  /** Gives each vector wholly to its likeliest mode. Default false. */
  fast?: boolean;
}
