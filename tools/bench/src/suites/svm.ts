import assert from "node:assert/strict";
import { type Matrix, Random } from "@vl/core";
import { svmObjective } from "@vl/fixtures";
import { type Hyperplane, nativeSvm } from "@vl/oracle";
import { kernelMap, type SvmResult, svm, svmAsync } from "@vl/svm";
import { formatSeconds, secondsInTurns, secondsPerCall } from "../measure";
import { pythonPeer } from "../python";
import type { Report } from "../report";

const ROWS = 1500;
const WORDS = 2000;
const CLASSES = 15;
/** The peers stop as early as they can while their objectives stay within this of ours. */
const AGREEMENT = 0.01;

interface Histograms {
  matrix: Matrix<Float32Array>;
  labels: number[];
}

/** Square roots of word frequencies. A fifth of a row's words come from its class's ranking, the rest from a common one. */
function histograms(rows: number, wordsPerRow: number): Histograms {
  const random = new Random(1);
  const rankings = Array.from({ length: CLASSES + 1 }, () => random.shuffle([...Array(WORDS).keys()]));
  const labels = Array.from({ length: rows }, (_, row) => row % CLASSES);
  const counts = new Float32Array(rows * WORDS);
  for (const [row, label] of labels.entries()) {
    for (let word = 0; word < wordsPerRow; word++)
      counts[row * WORDS + rankings[word % 5 ? CLASSES : label][Math.floor(WORDS * random.real2() ** 2)]]++;
  }
  return {
    matrix: { data: counts.map((count) => Math.sqrt(count / wordsPerRow)), rows, cols: WORDS },
    labels,
  };
}

function signsOf(labels: number[], positive: number): number[] {
  return labels.map((label) => (label === positive ? 1 : -1));
}

function agrees({ matrix, labels }: Histograms, ours: SvmResult, planes: Hyperplane[]): boolean {
  return planes.every((plane, label) => {
    const theirs = svmObjective(matrix, signsOf(labels, label), plane, { lambda: 1 / matrix.rows });
    return Math.abs(theirs / ours.objectives[label] - 1) < AGREEMENT;
  });
}

async function raceLiblinear(report: Report, work: string, set: Histograms): Promise<void> {
  const ours = (): SvmResult => svm(set.matrix, set.labels);
  for (const tolerance of [0.3, 0.1, 0.03, 0.01, 0.003, 0.001]) {
    const theirs = await pythonPeer<number[]>("learning.liblinear", set.matrix, set.labels, tolerance);
    const numbers = await (await theirs())();
    const rows = Array.from({ length: CLASSES }, (_, label) =>
      numbers.slice(label * (WORDS + 1), (label + 1) * (WORDS + 1)),
    );
    if (
      !agrees(
        set,
        ours(),
        rows.map((weights) => ({ weights, bias: weights[WORDS] })),
      )
    )
      continue;
    const [seconds, peerSeconds] = await secondsInTurns([ours, theirs]);
    return report.row({ work, peer: "liblinear, in scikit-learn", floor: 1.5 }, seconds, peerSeconds);
  }
  assert.fail("liblinear reaches another objective");
}

function raceVlfeat(report: Report, work: string, set: Histograms): Promise<void> {
  const { matrix, labels } = set;
  const doubles = { ...matrix, data: Float64Array.from(matrix.data) };
  const gaps = svm(matrix, labels).objectives.map((objective) => AGREEMENT * objective);
  return report.race({
    work,
    ours: () => svm(matrix, labels),
    theirs: () =>
      Array.from(gaps, (gap, label) => nativeSvm(doubles, signsOf(labels, label), { lambda: 1 / ROWS }, gap)),
    check: (ours, theirs) => assert.ok(agrees(set, ours, theirs)),
    floor: 5,
  });
}

export async function run(report: Report): Promise<void> {
  const dense = histograms(ROWS, 1000);
  const sparse = histograms(ROWS, 200);
  const tall = histograms(10 * ROWS, 1000);
  const work = "1,500 histograms of 2,000 words, 15 classes, 1,000 words each";
  await raceLiblinear(report, work, dense);
  await raceLiblinear(report, "The same with 200 words each", sparse);
  await raceVlfeat(report, work, dense);
  const [once, tenfold, shared] = await secondsInTurns([
    () => svm(dense.matrix, dense.labels),
    () => svm(tall.matrix, tall.labels),
    () => svmAsync(tall.matrix, tall.labels, { threads: 2 }),
  ]);
  report.row(
    { work: "`svmAsync` on two threads, 15,000 histograms", peer: "`svm`", floor: 1.4 },
    shared,
    tenfold,
  );
  report.figure("Ten times the rows", `${(tenfold / once).toFixed(1)} times the time`);
  const mapping = await secondsPerCall(() => kernelMap(dense.matrix, { kernel: "chi2" }));
  report.figure("`kernelMap` of the 1,500 histograms, χ² of order 1", formatSeconds(mapping));
}
