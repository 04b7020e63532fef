import type { Image } from "@vl/core";
import { checkArray, checkImage, checkLength, checkObject, reject } from "@vl/core/authoring";
import { softmax } from "./calibrate";
import { encodedLength, vectorsOf } from "./encode";
import { reduce } from "./reduce";
import type { Classifier, Prediction } from "./types";

export function checkClassifier(classifier: Classifier): void {
  const wanted = "the classifier of a result of trainClassifier";
  checkObject("classifier", classifier, wanted);
  const { labels, shape, color, weights } = classifier;
  const hasCodebooks = [shape, color].every((codebook) => codebook?.projection && codebook.mixture?.means);
  if (
    !Array.isArray(labels) ||
    labels.length < 2 ||
    !labels.every((label) => typeof label === "string") ||
    !hasCodebooks
  )
    reject("INVALID_INPUT", "classifier", wanted, classifier);
  checkArray("classifier.weights.data", weights?.data, ["Float32Array"]);
  checkLength("classifier.weights.data", weights.data, [
    labels.length,
    encodedLength(shape) + encodedLength(color),
  ]);
}

export function predict(classifier: Classifier, name: string, image: Required<Image>): Prediction[] {
  const { labels, weights } = classifier;
  const vector = vectorsOf(classifier, reduce(name, image), classifier.mirror).at(-1) as Float32Array;
  const logits = labels.map((_, label) => {
    const row = weights.data.subarray(label * vector.length, (label + 1) * vector.length);
    let sum = 0;
    for (let at = 0; at < row.length; at++) sum += row[at] * vector[at];
    return sum;
  });
  if (!logits.every(Number.isFinite))
    reject("INVALID_INPUT", "classifier.weights.data", "finite", weights.data);
  return softmax(logits)
    .map((probability, label) => ({ label: labels[label], probability }))
    .sort((a, b) => b.probability - a.probability);
}

/**
 * Every label with its probability, the likeliest first. The probabilities take all labels to be equally common.
 * @example const [{ label, probability }] = classifyImage(classifier, image);
 */
export function classifyImage(classifier: Classifier, image: Image): Prediction[] {
  checkClassifier(classifier);
  return predict(classifier, "image", checkImage("image", image));
}
