// Whether a model has more support than chance gives (Moisan and Stival 2004).
import { lengthOf } from "@vl/core/authoring";
import type { Nine } from "./matrix";
import type { Problem } from "./problem";

export interface Support {
  model: Nine;
  sampleSize: number;
  /** Every match's squared error, and the inliers with each point counted once. */
  errors: Float64Array;
  inliers: Uint32Array;
  /** For each match and side, the first match with the same point. */
  ids: Uint32Array;
}

// The logarithm of how many models this good all the samples of random matches may be expected to give.
const MOST_FALSE_ALARMS = -5;
const MISMATCHED_TRIALS = 1500;
// Enough to tell whether chance comes near the share of inliers.
const TRIALS_PER_SHARE = 60;
const LINE_TRIALS = 4;
const LINE_POINTS = 24;

export function sortedErrors(errors: Float64Array, matches: Uint32Array): Float64Array {
  const chosen = new Float64Array(matches.length);
  for (let index = 0; index < matches.length; index++) chosen[index] = errors[matches[index]];
  return chosen.sort();
}

function logChoose(count: number, chosen: number): number {
  let sum = 0;
  for (let step = Math.min(chosen, count - chosen); step > 0; step--)
    sum += Math.log((count - step + 1) / step);
  return sum;
}

function isWithin(
  { model: m, sampleSize }: Support,
  { matches, threshold }: Problem,
  first: number,
  second: number,
): boolean {
  const x = matches[4 * first];
  const y = matches[4 * first + 1];
  const u = matches[4 * second + 2];
  const v = matches[4 * second + 3];
  const a = m[0] * x + m[1] * y + m[2];
  const b = m[3] * x + m[4] * y + m[5];
  const c = m[6] * x + m[7] * y + m[8];
  if (sampleSize < 7) return (a - u * c) ** 2 + (b - v * c) ** 2 <= (threshold * c) ** 2;
  return (
    (a * u + b * v + c) ** 2 <=
    threshold ** 2 * (a * a + b * b + (m[0] * u + m[3] * v + m[6]) ** 2 + (m[1] * u + m[4] * v + m[7]) ** 2)
  );
}

/**
 * The chance that a wrong match is an inlier: by the area that the points cover, or, as real points cluster, by
 * how often the model fits one match's first point with another's second.
 */
function chanceOf(problem: Problem, support: Support): number {
  const { count, to, threshold } = problem;
  const { ids, inliers } = support;
  const across = to.x.span * to.scale;
  const down = to.y.span * to.scale;
  const width = Math.max(across, (across + down) / 100);
  const height = Math.max(down, (across + down) / 100);
  const byArea =
    (support.sampleSize < 7 ? Math.PI * threshold ** 2 : 3 * threshold * lengthOf(width, height)) /
    (width * height);
  const trials = Math.min(
    MISMATCHED_TRIALS,
    count * (count - 1),
    (TRIALS_PER_SHARE * count) / inliers.length,
  );
  let hits = 0;
  for (let trial = 0; trial < trials; trial++) {
    const first = trial % count;
    const second = (first + 1 + (trial - first) / count) % count;
    if (
      isWithin(support, problem, first, second) &&
      ids[2 * first] !== ids[2 * second] &&
      ids[2 * first + 1] !== ids[2 * second + 1]
    )
      hits++;
  }
  return Math.max(byArea, (hits - 1) / trials);
}

/** Whether `errors`, of which `free` cost a model nothing, are too many or too small to come from `count` wrong matches. */
function isMeaningful(
  errors: Float64Array,
  count: number,
  free: number,
  chanceAt: (squaredError: number) => number,
): boolean {
  let choices = logChoose(count, free) + Math.log(count);
  for (let extra = 1; free + extra <= errors.length; extra++) {
    choices += Math.log((count - free - extra + 1) / extra);
    // A fit shares its error among all the matches, which flatters the first few.
    const error = (errors[free + extra - 1] * (free + extra)) / extra;
    if (choices + extra * Math.log(chanceAt(error)) < MOST_FALSE_ALARMS) return true;
  }
  return false;
}

/** If most inliers lie on one line in the second image: tells which matches do not. */
function offLineTest(
  { matches, threshold }: Problem,
  inliers: Uint32Array,
  tolerance: number,
): ((match: number) => boolean) | undefined {
  let [fewest, best]: [number, ((match: number) => boolean)?] = [
    Math.min(inliers.length / 2, inliers.length - 3),
  ];
  for (let trial = 0; trial < LINE_TRIALS; trial++) {
    const from = 4 * inliers[trial % inliers.length] + 2;
    const to = 4 * inliers[(trial + (inliers.length >> 1)) % inliers.length] + 2;
    const dx = matches[to] - matches[from];
    const dy = matches[to + 1] - matches[from + 1];
    const limit = tolerance * Math.min(threshold, 0.02 * lengthOf(dx, dy)) * lengthOf(dx, dy);
    const isOff = (match: number): boolean =>
      Math.abs(
        (matches[4 * match + 2] - matches[from]) * dy - (matches[4 * match + 3] - matches[from + 1]) * dx,
      ) > limit;
    let count = 0;
    for (let index = 0; index < inliers.length && count <= fewest; index++)
      if (isOff(inliers[index])) count++;
    if (count < fewest || count === 0) [fewest, best] = [count, isOff];
  }
  return best;
}

export function isSupported(problem: Problem, support: Support): boolean {
  const { sampleSize, errors, inliers } = support;
  if (inliers.length <= sampleSize) return false;
  const chance = chanceOf(problem, support);
  const exponent = sampleSize < 7 ? 1 : 0.5;
  const chanceAt = (error: number): number =>
    chance * Math.min(1, error / problem.threshold ** 2 + 1e-20) ** exponent;
  // Most fits are far beyond doubt, by a bound on the binomial that needs no sorting.
  const extra = inliers.length - sampleSize;
  const isPlain =
    (sampleSize + 1) * Math.log(problem.count) + extra * Math.log((Math.E * problem.count * chance) / extra) <
    MOST_FALSE_ALARMS;
  if (!isPlain && !isMeaningful(sortedErrors(errors, inliers), problem.count, sampleSize, chanceAt))
    return false;
  // A line leaves a part of the model open, so the matches beside it must stand by themselves.
  const isOff = offLineTest(problem, inliers.subarray(0, LINE_POINTS), sampleSize > 2 ? 1 : 1e-4);
  if (!isOff) return true;
  const beside = inliers.filter(isOff);
  if (sampleSize === 2) return beside.length > 0;
  const others = problem.order.filter((_, match) => isOff(match)).length;
  return isMeaningful(sortedErrors(errors, beside), others, sampleSize < 7 ? sampleSize - 2 : 4, chanceAt);
}
