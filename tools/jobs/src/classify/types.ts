import type { Image, Matrix, Progress } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import type { GmmModel } from "@vl/gmm";
import type { PcaModel } from "@vl/pca";

/** A photo with its class, for training or evaluating a classifier. */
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

/** A label, and its probability for one photo. */
export interface Prediction {
  label: string;
  probability: number;
}

/** The options of `trainClassifier`. */
export interface TrainClassifierOptions {
  /** Default 0. */
  seed?: number;
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
  /** Hears of a photo that is given under two labels. Default: vl's logger. */
  onWarning?: (message: string) => void;
}

/** A classifier, with its cross-validated accuracy. */
export interface TrainedClassifier {
  classifier: Classifier;
  /** The share of the photos that got their own label in five-fold cross-validation. */
  accuracy: number;
}

/** The options of `evaluateClassifier`. */
export interface EvaluateClassifierOptions {
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

/** A classifier's accuracy and confusion matrix on labelled photos. */
export interface ClassifierEvaluation {
  /** The share of the photos whose likeliest label is their own. */
  accuracy: number;
  /** The mean of that share over the labels that have photos. */
  meanClassAccuracy: number;
  labels: string[];
  /** Counts of photos: a row for each true label, and a column for each predicted one. */
  confusion: Matrix<Uint32Array>;
}

/** The options of `trainClassifierAsync`. */
export interface TrainClassifierAsyncOptions extends TrainClassifierOptions, AsyncOptions {}

/** The options of `evaluateClassifierAsync`. */
export interface EvaluateClassifierAsyncOptions extends EvaluateClassifierOptions, AsyncOptions {}
