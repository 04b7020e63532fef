// The inputs whose results from native VLFeat are kept in recorded.json.
import { Random } from "@vl/core";

/** Overlapping classes around a centre each. About `filled` of the values are not zero. */
export function blobs(rows, cols, seed, { classes = 2, filled = 1, spread = 2 } = {}) {
  const random = new Random(seed);
  const centres = Array.from({ length: classes * cols }, () => random.real3());
  const labels = Array.from({ length: rows }, (_, row) => row % classes);
  const data = Float32Array.from({ length: rows * cols }, (_, at) => {
    const value =
      centres[labels[Math.floor(at / cols)] * cols + (at % cols)] + spread * (random.real3() - 0.5);
    return random.real3() < filled ? value / Math.sqrt(cols * filled) : 0;
  });
  return { matrix: { data, rows, cols }, labels, signs: labels.map((label) => (label === 1 ? 1 : -1)) };
}

export const LOSSES = ["hinge", "squared-hinge", "logistic"];

export const problems = Object.fromEntries(
  LOSSES.flatMap((loss) => [
    [`${loss}, dense`, { ...blobs(200, 13, 1), options: { loss, lambda: 1 / 200 } }],
    [
      `${loss}, sparse`,
      { ...blobs(150, 300, 2, { filled: 0.1 }), options: { loss, lambda: 0.001, biasMultiplier: 3 } },
    ],
  ]),
);

export const mapInput = [0, 1e-4, 0.013, 0.25, 1, 3.7, 100, -0.4];
export const maps = {
  chi2: { kernel: "chi2" },
  "l1 of order 3": { kernel: "l1", order: 3 },
  "jensen-shannon of order 2": { kernel: "jensen-shannon", order: 2 },
  "chi2 with a period": { kernel: "chi2", order: 2, period: 9 },
};
