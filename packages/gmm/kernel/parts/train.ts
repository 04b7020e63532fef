// A pass of expectation-maximisation. It keeps no posteriors, and its sums are f64.
import { get, set } from "@vl/core/kernel/array";
import { loadDoubles } from "@vl/core/kernel/vector";
import { Mixture, toPosteriors, writeCosts } from "../mixture";
import { addLikelyModes, addMoments } from "../moments";

export {
  areWithin,
  assignRows,
  averageClusters,
  newClustering,
  regroup,
  spreadFrom,
} from "@vl/core/kernel/lloyd/index";
export { newMixture } from "../mixture";

// A split is four f64: rows below `THRESHOLD` on `AXIS` give both modes' posteriors to `REVIVED`, and others to `DONOR`.
const REVIVED: usize = 0;
const DONOR: usize = 1;
const AXIS: usize = 2;
const THRESHOLD: usize = 3;
const SPLIT_BYTES: usize = 32;

function applySplit<T extends number>(split: usize, row: usize, posteriors: usize): void {
  const revived = <usize>get<f64>(split, REVIVED);
  const donor = <usize>get<f64>(split, DONOR);
  const both = <T>(get<T>(posteriors, revived) + get<T>(posteriors, donor));
  const isBelow = <f64>get<T>(row, <usize>get<f64>(split, AXIS)) < get<f64>(split, THRESHOLD);
  set<T>(posteriors, revived, isBelow ? both : <T>0);
  set<T>(posteriors, donor, isBelow ? <T>0 : both);
}

function passAs<T extends number>(
  mixture: Mixture,
  rows: usize,
  count: usize,
  splits: usize,
  splitCount: usize,
  totals: usize,
  masses: usize,
  moments: usize,
): f64 {
  const threshold = <T>(0.01 / <f64>mixture.k);
  let logLikelihood: f64 = 0;
  for (let row: usize = 0; row < count; row++) {
    const values = rows + row * mixture.stride;
    if (row % 4 === 0) writeCosts<T>(mixture, values);
    const posteriors = mixture.posteriors + (row % 4) * mixture.modeBytes;
    logLikelihood += toPosteriors<T>(posteriors, mixture.modeBytes);
    for (let at: usize = 0; at < splitCount; at++)
      applySplit<T>(splits + at * SPLIT_BYTES, values, posteriors);
    for (let mode: usize = 0; mode < mixture.k; mode += 2)
      v128.store(
        totals + mode * 8,
        f64x2.add(v128.load(totals + mode * 8), loadDoubles<T>(posteriors + mode * sizeof<T>())),
      );
    addLikelyModes<T, f64>(mixture, values, posteriors, threshold, masses, moments);
  }
  return logLikelihood;
}

/** Gives the log-likelihood. `totals` sums every posterior, and the others only those that an update heeds. */
export function addExpected(
  mixture: Mixture,
  rows: usize,
  count: usize,
  splits: usize,
  splitCount: usize,
  totals: usize,
  masses: usize,
  moments: usize,
): f64 {
  return mixture.isDouble
    ? passAs<f64>(mixture, rows, count, splits, splitCount, totals, masses, moments)
    : passAs<f32>(mixture, rows, count, splits, splitCount, totals, masses, moments);
}

/** The same sums, with each row wholly in the mode that `assignments` (u32) gives it. */
export function addAssigned(
  mixture: Mixture,
  rows: usize,
  count: usize,
  assignments: usize,
  masses: usize,
  moments: usize,
): void {
  for (let row: usize = 0; row < count; row++) {
    const values = rows + row * mixture.stride;
    const mode = get<u32>(assignments, row);
    if (mixture.isDouble) addMoments<f64, f64>(mixture, values, mode, 1, masses, moments);
    else addMoments<f32, f64>(mixture, values, mode, 1, masses, moments);
  }
}
