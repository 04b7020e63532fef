// Posteriors, and the sums of a Fisher vector. `rows` needs room up to a multiple of 4.
import { appendSetBits, get, roundUp, set } from "@vl/core/kernel/array";
import { leastOf } from "@vl/core/kernel/dense";
import { exponentiateFloats, Mixture, toPosteriors, writeCosts } from "../mixture";
import { addLikelyModes, addMoments } from "../moments";

export { areWithin } from "@vl/core/kernel/dense";
export { newMixture } from "../mixture";

const LEAST_POSTERIOR: f64 = 1e-6;
// A mode that costs this much more than the best is lost in the rounding of their sum.
const FAINT_COST: f32 = 17;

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

/** For f32: exponentials are slow, so only the modes that can change a sum get one. */
function addNearModes(mixture: Mixture, row: usize, costs: usize, masses: usize, moments: usize): void {
  const least = leastOf<f32>(costs, mixture.modeBytes);
  const limits = f32x4.splat(least + FAINT_COST);
  const listed = mixture.listed;
  let end = listed;
  for (let first: usize = 0; first < mixture.modeBytes; first += 256) {
    let flags: u64 = 0;
    for (let at: usize = 0; at < min<usize>(256, mixture.modeBytes - first); at += 16)
      flags |= u64(i32x4.bitmask(f32x4.le(v128.load(costs + first + at), limits))) << u64(at >> 2);
    end = appendSetBits(end, <u32>(first >> 2), flags);
  }
  const count = (end - listed) >> 2;
  for (let at: usize = 0; at < count; at++) set<f32>(costs, at, get<f32>(costs, get<u32>(listed, at)));
  for (let at = count; at < roundUp(count, 4); at++) set<f32>(costs, at, Infinity);
  const factor = <f32>(1 / exponentiateFloats(costs, roundUp(count, 4) * 4, least));
  for (let at: usize = 0; at < count; at++) {
    const posterior = get<f32>(costs, at) * factor;
    if (posterior >= <f32>LEAST_POSTERIOR)
      addMoments<f32, f32>(mixture, row, get<u32>(listed, at), posterior, masses, moments);
  }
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
    else if (sizeof<T>() === 4) addNearModes(mixture, values, costs, masses, moments);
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
