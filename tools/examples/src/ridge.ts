import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Digit } from "./digits";

const LAMBDA = 1;

/** Fits one-against-all ridge regression, with a bias column, and gives the percentage of `test` that it gets right. */
export function ridgeAccuracy(
  train: Digit[],
  test: Digit[],
  describe: (digit: Digit) => Iterable<number>,
): number {
  const rowsOf = (digits: Digit[]): Matrix => new Matrix(digits.map((digit) => [...describe(digit), 1]));
  const features = rowsOf(train);
  const targets = new Matrix(
    train.map(({ label }) => Array.from({ length: 10 }, (_, digit) => Number(digit === label))),
  );
  const turned = features.transpose();
  const gram = turned.mmul(features).add(Matrix.eye(features.columns, features.columns, LAMBDA));
  const scores = rowsOf(test).mmul(new CholeskyDecomposition(gram).solve(turned.mmul(targets)));
  const right = test.filter(({ label }, row) => scores.maxRowIndex(row)[1] === label).length;
  return (100 * right) / test.length;
}
