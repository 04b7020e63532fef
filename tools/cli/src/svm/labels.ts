import type { Labels } from "@vl/node/internal";
import type { SvmModel } from "@vl/svm";

/** Predictions as the model's own labels: names, if it was trained on names. */
export function inOwnLabels({ names }: SvmModel, predicted: Int32Array): Labels {
  return names ? Array.from(predicted, (label) => names[label]) : predicted;
}

export function accuracyOf(predicted: Labels, truth: Labels): number {
  let correct = 0;
  for (let row = 0; row < predicted.length; row++) if (`${predicted[row]}` === `${truth[row]}`) correct++;
  return correct / predicted.length;
}
