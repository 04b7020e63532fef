// A match's gain is 1 − (error / threshold)², or 0 beyond the threshold, and a model's is their sum.
import { get, set } from "@vl/core/kernel/array";
import { addProduct } from "@vl/core/kernel/vector";
import { BLOCK, isEpipolar, Job } from "./job";

const SHARE_BY_COUNT: f64 = 0.2;
const COARSE_MODEL: usize = memory.data(48, 16);
/** More than float32 can get wrong, for points of about unit size. */
const COARSE_SLACK: f64 = 2e-5;

function cell<T>(model: usize, index: usize): v128 {
  return v128.load_splat<T>(model + index * sizeof<T>());
}

/** Three cells of a model, `step` apart, times (x, y, 1). */
function line<T>(model: usize, first: usize, step: usize, x: v128, y: v128): v128 {
  return addProduct<T>(
    addProduct<T>(cell<T>(model, first + 2 * step), cell<T>(model, first), x),
    cell<T>(model, first + step),
    y,
  );
}

function sumOfSquares<T>(a: v128, b: v128): v128 {
  return addProduct<T>(v128.mul<T>(a, a), b, b);
}

/**
 * For a vector of matches, the squared distance in the second image, or Sampson's; NaN behind the camera. In f32,
 * it is only a mask of those within `limit`.
 */
function squaredErrors<Family, T>(model: usize, matches: usize, limit: v128): v128 {
  const x = v128.load(matches);
  const y = v128.load(matches, 16);
  const u = v128.load(matches, 32);
  const v = v128.load(matches, 48);
  const a = line<T>(model, 0, 1, x, y);
  const b = line<T>(model, 3, 1, x, y);
  const c = line<T>(model, 6, 1, x, y);
  const residual = addProduct<T>(addProduct<T>(c, a, u), b, v);
  const gap = isEpipolar<Family>()
    ? v128.mul<T>(residual, residual)
    : sumOfSquares<T>(v128.sub<T>(a, v128.mul<T>(u, c)), v128.sub<T>(b, v128.mul<T>(v, c)));
  const slope = isEpipolar<Family>()
    ? v128.add<T>(
        sumOfSquares<T>(a, b),
        sumOfSquares<T>(line<T>(model, 0, 3, u, v), line<T>(model, 1, 3, u, v)),
      )
    : v128.mul<T>(c, c);
  if (sizeof<T>() === 4) return f32x4.le(gap, f32x4.mul(slope, limit));
  return isEpipolar<Family>()
    ? f64x2.div(gap, slope)
    : v128.or(f64x2.div(gap, slope), f64x2.lt(c, f64x2.splat(0)));
}

/**
 * Whether a model, of about unit size, may have a gain above `rival`. It gives up once the matches so far, which
 * are in random order, make it unlikely to have `rivalCount` inliers.
 */
export function mayWin<Family>(job: Job, model: usize, rival: f64, rivalCount: f64): bool {
  for (let at: usize = 0; at < 5; at++)
    v128.store64_lane(COARSE_MODEL + at * 8, f32x4.demote_f64x2_zero(v128.load(model + at * 16)), 0);
  const limit = f32x4.splat(<f32>((job.threshold + COARSE_SLACK) * (job.threshold + COARSE_SLACK)));
  const pace = <f32>((rivalCount * <f64>BLOCK) / <f64>job.count);
  const end = job.coarse + job.count * 16;
  let at = job.coarse;
  let expected: f32 = 0;
  let count = 0;
  do {
    const shortfall = expected - <f32>count;
    if (shortfall * abs(shortfall) > 3 * expected) return false;
    const blockEnd = at + BLOCK * 16;
    do {
      count += popcnt(i32x4.bitmask(squaredErrors<Family, f32>(COARSE_MODEL, at, limit)));
      at += 64;
    } while (at < blockEnd);
    expected += pace;
  } while (at < end);
  return <f64>count > rival;
}

/** Fills `job.errors`, and returns the gain with every match counted. */
export function measure<Family>(job: Job, model: usize): f64 {
  const scale = f64x2.splat(-1 / (job.threshold * job.threshold));
  const points = job.points;
  const errors = job.errors;
  const end = job.count * 8;
  let sums = f64x2.splat(0);
  let at: usize = 0;
  do {
    const pair = squaredErrors<Family, f64>(model, points + at * 4, scale);
    v128.store(errors + at, pair);
    // `pmax` keeps its first operand against NaN.
    sums = f64x2.add(sums, f64x2.pmax(f64x2.splat(0), addProduct<f64>(f64x2.splat(1), pair, scale)));
    at += 16;
  } while (at < end);
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/**
 * The gain from `job.errors` with each point of either image counted once. Lists those matches. Neighbours are
 * right or wrong together, so most of the gain goes to the first in each cell, beyond those that any model gets.
 */
export function supportOf(job: Job): f64 {
  const limit = job.threshold * job.threshold;
  const round = ++job.round;
  const errors = job.errors;
  const ids = job.ids;
  const stamps = job.stamps;
  const inliers = job.inliers;
  let within: usize = 0;
  for (let match: usize = 0, count = job.count; match < count; match++) {
    set<u32>(inliers, within, match);
    within += usize(get<f64>(errors, match) <= limit);
  }
  let sum: f64 = 0;
  let spread: f64 = -(<f64>job.sampleSize);
  let count: usize = 0;
  for (let index: usize = 0; index < within; index++) {
    const match = get<u32>(inliers, index);
    const first = get<u32>(ids, match * 2) * 2;
    const second = get<u32>(ids, match * 2 + 1) * 2 + 1;
    if (get<u32>(stamps, first) === round || get<u32>(stamps, second) === round) continue;
    set<u32>(stamps, first, round);
    set<u32>(stamps, second, round);
    set<u32>(inliers, count++, match);
    const gain = 1 - get<f64>(errors, match) / limit;
    const cell = get<u32>(ids, job.count * 2 + match) + job.count * 2;
    sum += gain;
    spread += get<u32>(stamps, cell) === round ? 0 : gain;
    set<u32>(stamps, cell, round);
  }
  job.inlierCount = count;
  return SHARE_BY_COUNT * sum + (1 - SHARE_BY_COUNT) * max(0, spread);
}
