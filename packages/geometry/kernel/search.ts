// Random minimal samples, and a local optimisation from each that is the best so far.
import { get, set } from "@vl/core/kernel/array";
import { solveParallax, solveSeven } from "./epipolar";
import { coordinate, draw, isEpipolar, Job, MODEL_BYTES } from "./job";
import { normalise, putRow } from "./matrix";
import { SAMPLE, SECOND_SIDE, solvePlanar } from "./planar";
import { addMatch, clearEquations, refit, takeStep } from "./refit";
import { mayWin, measure, supportOf } from "./score";

const MODELS: usize = memory.data(3 * 72, 16);
const TRIAL: usize = memory.data(72, 16);
const CHOSEN: usize = memory.data(14 * 4, 4);
// A local optimisation needs only a sample of the inliers, and is only worth it for a model near the best.
const MOST_REFITTED: usize = 48;
// With this many inliers, a wrong one or two cannot bend a model, and a little resampling will do.
const PLENTY: usize = 40;
const FIRST_SAMPLES: f64 = 24;
const MOST_STEPS: usize = 6;
const SAMPLES_IN_ANY_CASE: f64 = 400;
const LEAST_SHARE_OF_BEST: f64 = 0.4;

function drawSample(job: Job, size: usize, pool: usize, poolCount: usize): void {
  for (let index: usize = 0; index < size; ) {
    const match = pool ? get<u32>(pool, draw(job, poolCount)) : draw(job, job.count);
    let isNew = true;
    for (let earlier: usize = 0; earlier < index; earlier++)
      if (get<u32>(CHOSEN, earlier) === match) isNew = false;
    if (!isNew) continue;
    set<u32>(CHOSEN, index, match);
    putRow(SAMPLE, index, coordinate(job, match, 0), coordinate(job, match, 1), 1);
    putRow(SECOND_SIDE, index++, coordinate(job, match, 2), coordinate(job, match, 3), 1);
  }
}

/** Keeps the model whose support was counted last if it is the best, and says so. */
function offer(job: Job, model: usize, gain: f64): bool {
  if (!(gain > job.bestGain)) return false;
  memory.copy(job.best, model, MODEL_BYTES);
  job.bestGain = gain;
  job.bestCount = job.inlierCount;
  return true;
}

/** Refits the model that was measured last, with a reach that shrinks, for as long as that helps much. */
function optimise<Family>(job: Job, model: usize, gain: f64): void {
  let after = gain;
  for (let step: usize = 0; step < MOST_STEPS; step++) {
    const before = after;
    refit<Family>(job, model, (step === 0 ? 5 : step === 1 ? 3 : 2.5) * job.threshold, MOST_REFITTED);
    after = measure<Family>(job, model);
    if (step > 0 && !(after > before * 1.03)) break;
  }
  if (after > job.bestGain && after * 3 > <f64>job.bestCount) offer(job, model, supportOf(job));
}

/** The share of the pool that the best model fits. */
function shareOfPool<Family>(job: Job, pool: usize, poolCount: usize): f64 {
  measure<Family>(job, job.best);
  let count = 0;
  for (let index: usize = 0; index < poolCount; index++)
    count += i32(get<f64>(job.errors, get<u32>(pool, index)) <= job.threshold * job.threshold);
  return <f64>min<usize>(count, job.bestCount) / <f64>poolCount;
}

function power(base: f64, exponent: usize): f64 {
  let product: f64 = 1;
  for (let left = exponent; left > 0; left--) product *= base;
  return product;
}

function samplesNeeded<Family>(
  job: Job,
  most: f64,
  surprise: f64,
  pool: usize,
  poolCount: usize,
  plane: usize,
  known: usize,
): f64 {
  const size: usize = plane ? 2 : job.sampleSize;
  const share = plane
    ? max(0, <f64>job.bestCount - <f64>known) / <f64>poolCount
    : <f64>job.bestCount / <f64>job.count;
  const needed = min(most, surprise / power(share, size));
  if (plane || needed <= SAMPLES_IN_ANY_CASE || poolCount < size) return needed;
  // A better model need not fit the pool as well as this one, so only half of its lead is counted on.
  const likely = (share + shareOfPool<Family>(job, pool, poolCount)) / 2;
  return min(needed, max(SAMPLES_IN_ANY_CASE, (2 * surprise) / power(likely, size)));
}

/**
 * Draws samples until one of only inliers is likely: `surprise` is −ln(1 − confidence). Every other one comes
 * from `pool`, if there is one. With a `plane`, all do, and the first `known` inliers lie on that plane.
 */
export function search<Family>(
  job: Job,
  most: f64,
  surprise: f64,
  pool: usize,
  poolCount: usize,
  plane: usize,
  known: usize,
): void {
  const size: usize = plane ? 2 : job.sampleSize;
  let bestSampleGain: f64 = plane ? job.bestGain * 0.8 : 0;
  let bestSampleCount = plane ? <f64>job.bestCount * 0.7 : 0;
  let needed = most;
  let isPooled = false;
  let isPending = false;
  for (let done: f64 = 0; done < needed; done++) {
    isPooled = poolCount >= size && (plane !== 0 || !isPooled);
    drawSample(job, size, isPooled ? pool : 0, poolCount);
    let count: usize = 1;
    if (!isEpipolar<Family>()) count = usize(solvePlanar(size, MODELS));
    else if (plane) solveParallax(plane, MODELS);
    else count = solveSeven(MODELS);
    for (let model = MODELS; model < MODELS + count * MODEL_BYTES; model += MODEL_BYTES) {
      // Far fewer inliers will hardly be made up for by their spread.
      if (!mayWin<Family>(job, model, max(bestSampleGain, bestSampleCount * 0.9), bestSampleCount)) continue;
      if (measure<Family>(job, model) <= max(bestSampleGain, bestSampleCount * 0.4)) continue;
      const gain = supportOf(job);
      if (gain <= bestSampleGain) continue;
      bestSampleGain = gain;
      bestSampleCount = <f64>job.inlierCount;
      if (size > 3 || plane) normalise(model);
      offer(job, model, gain);
      isPending = job.inlierCount > size && gain > LEAST_SHARE_OF_BEST * job.bestGain;
      memory.copy(TRIAL, model, MODEL_BYTES);
      needed = samplesNeeded<Family>(job, most, surprise, pool, poolCount, plane, known);
    }
    // The first samples beat each other often, so only the best of them is optimised.
    if (!isPending || done + 1 < min(needed, FIRST_SAMPLES)) continue;
    isPending = false;
    optimise<Family>(job, TRIAL, measure<Family>(job, TRIAL));
    needed = samplesNeeded<Family>(job, most, surprise, pool, poolCount, plane, known);
  }
}

/** A match that misses the model by a few dozen thresholds at most, or else any. */
function drawNearMiss(job: Job): usize {
  const limit = job.threshold * job.threshold;
  let match: usize = 0;
  for (let tries: usize = 0; tries < 64; tries++) {
    match = draw(job, job.count);
    if (get<f64>(job.errors, match) > limit && get<f64>(job.errors, match) < 900 * limit) break;
  }
  return match;
}

/**
 * Starts again from fits to a few of the best model's inliers, which may leave a wrong one behind. Every other
 * fit takes in a near miss too, since a model from a small cluster strays from the right matches far from it.
 */
export function resample<Family>(job: Job, rounds: usize): void {
  const isRare = job.bestCount * 9 < job.count * 2;
  const count = isRare ? rounds * 6 : job.bestCount < PLENTY ? rounds : rounds - min<usize>(rounds, 4);
  for (let round: usize = 0; round < count && job.bestCount > job.sampleSize + 1; round++) {
    memory.copy(TRIAL, job.best, MODEL_BYTES);
    measure<Family>(job, TRIAL);
    supportOf(job);
    const chosen = job.sampleSize * 2;
    for (let index: usize = 0; index < chosen; index++)
      set<u32>(CHOSEN, index, get<u32>(job.inliers, draw(job, job.inlierCount)));
    if (round & 1) set<u32>(CHOSEN, 0, drawNearMiss(job));
    for (let step: usize = 0; step <= (round & 1); step++) {
      clearEquations();
      for (let index: usize = 0; index < chosen; index++)
        addMatch<Family>(job, TRIAL, get<u32>(CHOSEN, index), 1);
      takeStep<Family>(job, TRIAL);
    }
    const gain = measure<Family>(job, TRIAL);
    if (gain * 4 > <f64>job.bestCount) optimise<Family>(job, TRIAL, gain);
  }
}

/**
 * With a `reach`, takes a step on all matches within it, as the last call measured them. Then measures the best
 * model, and returns how many inliers it lists.
 */
export function polish<Family>(job: Job, reach: f64): usize {
  memory.copy(TRIAL, job.best, MODEL_BYTES);
  if (reach > 0) refit<Family>(job, TRIAL, reach, job.count);
  // A step can only fail on too few matches, and then loses most of the gain.
  if (measure<Family>(job, TRIAL) > max(job.bestGain * 0.7, <f64>job.bestCount / 4))
    memory.copy(job.best, TRIAL, MODEL_BYTES);
  else measure<Family>(job, job.best);
  supportOf(job);
  return job.inlierCount;
}
