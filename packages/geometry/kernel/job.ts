// One robust fit. Points are centred and scaled to about unit size, and a model is nine f64 by rows.

import { reserveZeros } from "@vl/core/kernel/arena";
import { roundUp } from "@vl/core/kernel/array";
import { xorshift } from "@vl/core/kernel/random";
import { demoted } from "@vl/core/kernel/vector";

/** The two families of models, as type arguments, so that a bundle holds only the one that it calls. */
export type Planar = u8;
export type Epipolar = u16;

export function isEpipolar<Family>(): bool {
  return sizeof<Family>() === 2;
}

export const MODEL_BYTES: usize = 72;
/** Matches are scored in blocks of this many, and padded with NaN to whole ones. */
export const BLOCK: usize = 16;

@unmanaged
export class Job {
  /** f64 [pair of matches][x, y, u, v][2]. (x, y) is in the first image, and (u, v) in the second. */
  points: usize;
  count: usize;
  /** The same as f32, four matches at a time. */
  coarse: usize;
  /** u32 [match][2]: for each side, the first match that has the same point. Then per match, the first in its cell. */
  ids: usize;
  /** The matches in a minimal sample, which tells the model: 2, 3, 4 or 7. */
  sampleSize: usize;
  threshold: f64;
  random: u32;
  /** f64 per match: the squared errors that `measure` found last. */
  errors: usize;
  /** u32 [match][2]: and then per cell: when each last counted as support, by `round`. */
  stamps: usize;
  round: u32;
  /** u32: the matches that `supportOf` counted last. */
  inliers: usize;
  inlierCount: usize;
  best: usize;
  bestGain: f64;
  bestCount: usize;
}

/** Turns x, y, u, v for each match into the layout of `Job.points`, in place. */
export function pairUp(points: usize, count: usize): void {
  for (let at = points; at < points + count * 32; at += 64) {
    const firstFrom = v128.load(at);
    const firstTo = v128.load(at, 16);
    const secondFrom = v128.load(at, 32);
    const secondTo = v128.load(at, 48);
    v128.store(at, f64x2.shuffle(firstFrom, secondFrom, 0, 2));
    v128.store(at, f64x2.shuffle(firstFrom, secondFrom, 1, 3), 16);
    v128.store(at, f64x2.shuffle(firstTo, secondTo, 0, 2), 32);
    v128.store(at, f64x2.shuffle(firstTo, secondTo, 1, 3), 48);
  }
}

export function newJob(
  points: usize,
  count: usize,
  ids: usize,
  sampleSize: usize,
  threshold: f64,
  seed: u32,
  best: usize,
  errors: usize,
  inliers: usize,
): Job {
  const job = changetype<Job>(reserveZeros<u8>(offsetof<Job>()));
  job.points = points;
  job.count = count;
  job.ids = ids;
  job.sampleSize = sampleSize;
  job.threshold = threshold;
  job.random = seed | 1;
  job.best = best;
  job.errors = errors;
  job.inliers = inliers;
  job.stamps = reserveZeros<u32>(count * 3);
  const padded = roundUp(count, BLOCK);
  job.coarse = reserveZeros<f32>(padded * 4);
  for (let index: usize = 0; index < padded; index++) {
    const from = points + (index >> 2) * 128 + (index & 3) * 16;
    v128.store(job.coarse + index * 16, demoted(v128.load(from), v128.load(from, 64)));
  }
  return job;
}

/** A match's x, y, u or v, for `field` from 0 to 3. */
export function coordinate(job: Job, match: usize, field: usize): f64 {
  return load<f64>(job.points + (match >> 1) * 64 + (match & 1) * 8 + field * 16);
}

/** A whole number below `count`. */
export function draw(job: Job, count: usize): usize {
  job.random = xorshift(job.random);
  return <usize>((<u64>job.random * <u64>count) >> 32);
}
