// Posteriors, and the sums of a Fisher vector. `rows` needs room up to a multiple of 4.
import { get } from "@vl/core/kernel/array";
import { leastOf } from "@vl/core/kernel/dense";
import { Mixture, toPosteriors, writeCosts } from "../mixture";
import { addLikelyModes, addMoments } from "../moments";

export { areWithin } from "@vl/core/kernel/dense";
export { newMixture } from "../mixture";

const LEAST_POSTERIOR: f64 = 1e-6;

function posteriorsAs<T extends number>(mixture: Mixture, rows: usize, count: usize, target: usize): void {
  const bytes = mixture.k * sizeof<T>();
  for (let row: usize = 0; row < count; row++) {
    if (row % 4 === 0) writeCosts<T>(mixture, rows + row * mixture.stride);
    const posteriors = mixture.posteriors + (row % 4) * mixture.modeBytes;
    toPosteriors<T>(posteriors, mixture.modeBytes);
    memory.copy(target + row * bytes, posteriors, bytes);
  }
}

export function writePosteriors(mixture: Mixture, rows: usize, count: usize, target: usize): void {
  if (mixture.isDouble) posteriorsAs<f64>(mixture, rows, count, target);
  else posteriorsAs<f32>(mixture, rows, count, target);
}

function likeliestOf<T extends number>(costs: usize, bytes: usize): usize {
  const least = leastOf<T>(costs, bytes);
  let mode: usize = 0;
  while (get<T>(costs, mode) !== least) mode++;
  return mode;
}

function encodeAs<T extends number>(
  mixture: Mixture,
  rows: usize,
  count: usize,
  isFast: bool,
  masses: usize,
  moments: usize,
): void {
  for (let row: usize = 0; row < count; row++) {
    const values = rows + row * mixture.stride;
    if (row % 4 === 0) writeCosts<T>(mixture, values);
    const costs = mixture.posteriors + (row % 4) * mixture.modeBytes;
    if (isFast)
      addMoments<T, T>(mixture, values, likeliestOf<T>(costs, mixture.modeBytes), <T>1, masses, moments);
    else {
      toPosteriors<T>(costs, mixture.modeBytes);
      addLikelyModes<T, T>(mixture, values, costs, <T>LEAST_POSTERIOR, masses, moments);
    }
  }
}

/** The moments have the data's type. With `isFast`, each row goes wholly to its likeliest mode. */
export function addEncoded(
  mixture: Mixture,
  rows: usize,
  count: usize,
  isFast: bool,
  masses: usize,
  moments: usize,
): void {
  if (mixture.isDouble) encodeAs<f64>(mixture, rows, count, isFast, masses, moments);
  else encodeAs<f32>(mixture, rows, count, isFast, masses, moments);
}
