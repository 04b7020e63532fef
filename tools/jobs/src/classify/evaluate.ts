import { VlError } from "@vl/core";
import {
  allocate,
  callbackOption,
  checkIterable,
  checkOptionNames,
  checkSynchronous,
} from "@vl/core/authoring";
import { knownLength } from "../work/stream";
import { checkClassifier, predict } from "./classify";
import { type CheckedImage, checkKnownLabel, checkLabelled, LABELLED_SHAPE } from "./examples";
import type { Classifier, ClassifierEvaluation, EvaluateClassifierOptions, LabelledImage } from "./types";

export interface Verdict {
  label: string;
  predicted: string;
}

export function checkTestExample(
  { labels }: Classifier,
  example: LabelledImage,
  index: number,
): CheckedImage {
  const checked = checkLabelled(example, index);
  checkKnownLabel(labels, checked);
  return checked;
}

export function judgeImage(classifier: Classifier, { image, label, name }: CheckedImage): Verdict {
  return { label, predicted: predict(classifier, `${name}.image`, image)[0].label };
}

export function tally(labels: readonly string[], verdicts: Verdict[]): ClassifierEvaluation {
  if (verdicts.length === 0) throw new VlError("INVALID_INPUT", "There are no photos to evaluate on.");
  const count = labels.length;
  const data = allocate(Uint32Array, count * count).fill(0);
  for (const { label, predicted } of verdicts)
    data[labels.indexOf(label) * count + labels.indexOf(predicted)]++;
  const shareRight = (some: Verdict[]): number =>
    some.filter(({ label, predicted }) => label === predicted).length / some.length;
  const byClass = labels
    .map((label) => verdicts.filter((verdict) => verdict.label === label))
    .filter((own) => own.length > 0);
  return {
    accuracy: shareRight(verdicts),
    meanClassAccuracy: byClass.reduce((sum, own) => sum + shareRight(own), 0) / byClass.length,
    labels: [...labels],
    confusion: { data, rows: count, cols: count },
  };
}

/**
 * Measures a classifier on labelled photos that it was not trained on.
 * @example const { accuracy, confusion } = evaluateClassifier(classifier, examples);
 */
export function evaluateClassifier(
  classifier: Classifier,
  examples: Iterable<LabelledImage>,
  options: EvaluateClassifierOptions = {},
): ClassifierEvaluation {
  checkClassifier(classifier);
  checkIterable("examples", examples, LABELLED_SHAPE, "evaluateClassifierAsync");
  checkSynchronous("evaluateClassifier", options);
  checkOptionNames(options, ["onProgress"]);
  const onProgress = callbackOption("onProgress", options.onProgress);
  const verdicts: Verdict[] = [];
  for (const example of examples) {
    verdicts.push(judgeImage(classifier, checkTestExample(classifier, example, verdicts.length)));
    onProgress?.({ done: verdicts.length, total: knownLength(examples) ?? verdicts.length });
  }
  return tally(classifier.labels, verdicts);
}
