import { svm, svmPredict } from "@vl/svm";
import type { Digit } from "./digits";

/** Trains a linear SVM with its defaults, and gives the percentage of `test` that it gets right. */
export function svmAccuracy(train: Digit[], test: Digit[], describe: (digit: Digit) => Float32Array): number {
  const { model } = svm(
    train.map(describe),
    train.map(({ label }) => label),
  );
  const right = svmPredict(model, test.map(describe)).filter((label, row) => label === test[row].label);
  return (100 * right.length) / test.length;
}
