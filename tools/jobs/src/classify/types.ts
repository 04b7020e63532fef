import type { Image, Matrix, Progress } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import type { GmmModel } from "@vl/gmm";
import type { PcaModel } from "@vl/pca";

export interface LabelledImage {
  image: Image;
  /** Any text. */
  label: string;
  /** What messages call this photo. */
  name?: string;
}

/** What turns one kind of local descriptor into a Fisher vector. */
export interface Codebook {
  /** Its last two axes are zeros, which leaves room for a descriptor's x and y. */
  readonly projection: PcaModel;
  readonly mixture: GmmModel;
}

/** Do not edit its arrays in place. */
export interface Classifier {
  /** In ascending order. */
  readonly labels: readonly string[];
  readonly shape: Codebook;
  readonly color: Codebook;
  /** Whether a photo is encoded together with its mirror image, which takes twice as long. */
  readonly mirror: boolean;
  /** A row for each label. Its product with the two Fisher vectors is the label's logit. */
  readonly weights: Matrix<Float32Array>;
}

export interface Prediction {
  label: string;
  probability: number;
}

export interface TrainClassifierOptions {
  /** Default 0. */
  seed?: number;
  onProgress?: (progress: Progress) => void;
  /** Hears of a photo that is given under two labels. Default: vl's logger. */
  onWarning?: (message: string) => void;
}

export interface TrainedClassifier {
  classifier: Classifier;
  /** The share of the photos that got their own label in five-fold cross-validation. */
  accuracy: number;
}

export interface EvaluateClassifierOptions {
  onProgress?: (progress: Progress) => void;
}

export interface ClassifierEvaluation {
  /** The share of the photos whose likeliest label is their own. */
  accuracy: number;
  /** The mean of that share over the labels that have photos. */
  meanClassAccuracy: number;
  labels: string[];
  /** Counts of photos: a row for each true label, and a column for each predicted one. */
  confusion: Matrix<Uint32Array>;
}

export interface TrainClassifierAsyncOptions extends TrainClassifierOptions, AsyncOptions {}
export interface EvaluateClassifierAsyncOptions extends EvaluateClassifierOptions, AsyncOptions {}
