import type { Matrix, MatrixLike, Progress, Random } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";

export type Cells = Float32Array | Float64Array | Uint8Array;

/** One example per row, as floats or bytes. */
export type SvmData = MatrixLike<Cells>;

/** A class for each row: all whole numbers, or all names. */
export type SvmLabels = ArrayLike<number> | readonly string[];

/** The loss that an SVM minimises. */
export type SvmLoss = "hinge" | "squared-hinge" | "logistic";

/** The options of `svm`. */
export interface SvmOptions {
  /** The strength of the regularisation. Default 1 / rows. */
  lambda?: number;
  /** Default `"hinge"`. */
  loss?: SvmLoss;
  /** How much each row's loss counts. Default 1 each. */
  weights?: ArrayLike<number>;
  /** The constant feature that carries the bias; 0 for no bias. Default 1. */
  biasMultiplier?: number;
  /** Training stops once the objective is provably within this part of the best. Default 0.005. */
  tolerance?: number;
  /** The most work to spend on a class, in passes over all rows. Default 1,000. */
  maxEpochs?: number;
  /** Seeds the order of the rows. Default 0. */
  seed?: number;
  /** A generator to draw from instead, which advances. */
  random?: Random;
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

/** The options of `svmAsync`. */
export interface SvmAsyncOptions extends SvmOptions, AsyncOptions {}

/** A linear classifier: weights and a bias for each class. */
export interface SvmModel {
  /** The labels, ascending. */
  classes: Int32Array;
  /** A row per class. Two classes share one row, which scores the larger label positive. */
  weights: Matrix<Float32Array>;
  /** One for each row of `weights`. */
  biases: Float32Array;
  /** If the labels were names: the name of each label, from 0 on. */
  names?: string[];
  /** The names of the data's columns. Set it to save them with the model, as `vl svm train` does. */
  columnNames?: string[];
}

/** A trained model, with its objectives and whether it converged. */
export interface SvmResult {
  model: SvmModel;
  /** The objective that each row of weights reached. */
  objectives: Float64Array;
  /** Whether all of them came within `tolerance`. */
  converged: boolean;
}

/** The options of `kernelMap`. */
export interface KernelMapOptions {
  /** `"l1"` is the intersection kernel. */
  kernel: "chi2" | "l1" | "jensen-shannon" | "hellinger";
  /** Each value becomes 2 × order + 1; under `"hellinger"` it stays one. Default 1. */
  order?: number;
  /** Of the approximation, in ln x. The default suits the kernel and the order. */
  period?: number;
}
