// Turns scores into probabilities, by scaling them so that they best predict the labels of held-out photos.

export interface Calibration {
  /** What each class's score is multiplied by. */
  gains: number[];
  /** The cross-entropy of the held-out photos, with every class counting alike. */
  loss: number;
}

// A small class scores low, so its gain is its size to the minus one of these.
const SIZE_POWERS = [0, 0.15, 0.3, 0.5, 0.75];
const LEAST_GAIN = 0.05;
const MOST_GAIN = 200;
const HALVINGS = 14;

export function softmax(logits: number[]): number[] {
  const most = logits.reduce((a, b) => Math.max(a, b));
  // Engines differ in the last bit, which rounding hides.
  const odds = logits.map((logit) => Math.fround(Math.exp(logit - most)));
  const sum = odds.reduce((a, b) => a + b);
  return odds.map((each) => each / sum);
}

/** The loss, and its slope as all gains grow together. */
function lossAt(
  scores: number[][],
  classes: number[],
  sizes: number[],
  gains: number[],
): { loss: number; slope: number } {
  // As in Platt's method, a few photos never prove certainty.
  const doubt = 1 / (scores.length + 2);
  let loss = 0;
  let slope = 0;
  for (const [photo, own] of classes.entries()) {
    const logits = scores[photo].map((score, label) => score * gains[label]);
    const weight = 1 / (sizes[own] * sizes.length);
    for (const [label, probability] of softmax(logits).entries()) {
      const target = label === own ? 1 - doubt : doubt / (sizes.length - 1);
      loss -= weight * target * Math.fround(Math.log(probability + 1e-30));
      slope += weight * (probability - target) * logits[label];
    }
  }
  return { loss, slope };
}

function calibrateAt(scores: number[][], classes: number[], sizes: number[], power: number): Calibration {
  const meanSize = classes.length / sizes.length;
  const gainsAt = (gain: number): number[] =>
    sizes.map((size) => gain * Math.fround((meanSize / size) ** power));
  let low = LEAST_GAIN;
  let high = MOST_GAIN;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = Math.sqrt(low * high);
    if (lossAt(scores, classes, sizes, gainsAt(middle)).slope > 0) high = middle;
    else low = middle;
  }
  return { gains: gainsAt(low), loss: lossAt(scores, classes, sizes, gainsAt(low)).loss };
}

/** `scores` has a row for each photo, and `sizes` the number of photos in each class. */
export function calibrate(scores: number[][], classes: number[], sizes: number[]): Calibration {
  const powers = sizes.every((size) => size === sizes[0]) ? [0] : SIZE_POWERS;
  return powers
    .map((power) => calibrateAt(scores, classes, sizes, power))
    .reduce((best, each) => (each.loss < best.loss ? each : best));
}
