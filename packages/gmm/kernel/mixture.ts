// A mixture's posteriors, for four rows at a time. Gaps are taken before they are squared, so nothing cancels,
// however far the data lies from the origin.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { leastOf, packPanel, reservePanel, TILE_BYTES, tilesFor } from "@vl/core/kernel/dense";
import { powerOfTwoPlus } from "@vl/core/kernel/exp";
import { sumFloatLanes } from "@vl/core/kernel/vector";
import { exponential, logarithm } from "./functions";

/** A cost is −ln(prior × density). One that exceeds the least by this has a posterior of 0. */
const NEGLIGIBLE_COST: f64 = 50;

@unmanaged
export class Mixture {
  k: usize;
  cols: usize;
  /** Of a row of data, or of `means`. */
  stride: usize;
  isDouble: bool;
  means: usize;
  /** The means, and 1 / √(2 variance). */
  meanPanel: usize;
  scalePanel: usize;
  /** Each mode's cost at its mean, padded to whole tiles with infinities. */
  offsets: usize;
  modeBytes: usize;
  /** Four rows of `modeBytes`: costs, and then posteriors. */
  posteriors: usize;
  /** Room for a list of modes, u32. */
  listed: usize;
}

function packAs<T>(mixture: Mixture, scales: usize): void {
  const k = mixture.k;
  mixture.meanPanel = reservePanel<T>(k, mixture.cols);
  mixture.scalePanel = reservePanel<T>(k, mixture.cols);
  packPanel<T>(mixture.meanPanel, mixture.means, mixture.stride, k, mixture.cols);
  packPanel<T>(mixture.scalePanel, scales, mixture.stride, k, mixture.cols);
  mixture.modeBytes = tilesFor<T>(k) * TILE_BYTES;
  mixture.listed = reserveArray<u32>(k + 8);
  mixture.posteriors = reserve(4 * <f64>mixture.modeBytes);
}

export function newMixture(
  k: usize,
  cols: usize,
  stride: usize,
  means: usize,
  scales: usize,
  offsets: usize,
  isDouble: bool,
): Mixture {
  const mixture = changetype<Mixture>(reserveArray<u8>(offsetof<Mixture>()));
  mixture.k = k;
  mixture.cols = cols;
  mixture.stride = stride;
  mixture.isDouble = isDouble;
  mixture.means = means;
  mixture.offsets = offsets;
  if (isDouble) packAs<f64>(mixture, scales);
  else packAs<f32>(mixture, scales);
  return mixture;
}

function withGap<T>(sum: v128, value: usize, mean: v128, scale: v128): v128 {
  const gap = v128.mul<T>(v128.sub<T>(v128.load_splat<T>(value), mean), scale);
  return v128.add<T>(sum, v128.mul<T>(gap, gap));
}

/** The costs of four consecutive rows. Those past the end of the data are read, and ignored. */
export function writeCosts<T extends number>(mixture: Mixture, rows: usize): void {
  const stride = mixture.stride;
  const apart = mixture.modeBytes;
  const end = rows + mixture.cols * sizeof<T>();
  const toScales = mixture.scalePanel - mixture.meanPanel;
  // So that a live mode never costs as much as a dead one.
  const most = v128.splat<T>(<T>(sizeof<T>() === 4 ? 1e37 : 1e300));
  for (let place: usize = 0; place < apart; place += 16) {
    let column = mixture.meanPanel + (place & ~(TILE_BYTES - 1)) * mixture.cols + (place & 16);
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let value = rows;
    do {
      const mean = v128.load(column);
      const scale = v128.load(column + toScales);
      a = withGap<T>(a, value, mean, scale);
      b = withGap<T>(b, value + stride, mean, scale);
      c = withGap<T>(c, value + 2 * stride, mean, scale);
      d = withGap<T>(d, value + 3 * stride, mean, scale);
      column += TILE_BYTES;
      value += sizeof<T>();
    } while (value < end);
    const offset = v128.load(mixture.offsets + place);
    const costs = mixture.posteriors + place;
    v128.store(costs, v128.add<T>(v128.pmin<T>(most, a), offset));
    v128.store(costs + apart, v128.add<T>(v128.pmin<T>(most, b), offset));
    v128.store(costs + 2 * apart, v128.add<T>(v128.pmin<T>(most, c), offset));
    v128.store(costs + 3 * apart, v128.add<T>(v128.pmin<T>(most, d), offset));
  }
}

/** Turns costs into odds beside the least, and gives their sum. */
export function exponentiateFloats(costs: usize, bytes: usize, least: f32): f64 {
  const leasts = f32x4.splat(least);
  const zeros = f32x4.splat(0);
  let sums = zeros;
  for (let at = costs; at < costs + bytes; at += 16) {
    const gaps = f32x4.sub(leasts, v128.load(at));
    const counts = f32x4.gt(gaps, f32x4.splat(<f32>-NEGLIGIBLE_COST));
    const odds = v128.and(counts, powerOfTwoPlus(f32x4.mul(gaps, f32x4.splat(<f32>Math.LOG2E)), zeros));
    v128.store(at, odds);
    sums = f32x4.add(sums, odds);
  }
  return <f64>sumFloatLanes(sums);
}

function exponentiateDoubles(costs: usize, bytes: usize, least: f64): f64 {
  let sum: f64 = 0;
  for (let mode: usize = 0; mode < bytes / 8; mode++) {
    const gap = least - get<f64>(costs, mode);
    const odds = gap > -NEGLIGIBLE_COST ? exponential(gap) : 0;
    set<f64>(costs, mode, odds);
    sum += odds;
  }
  return sum;
}

/** Turns a row of costs into posteriors, and gives its log-likelihood. */
export function toPosteriors<T extends number>(costs: usize, bytes: usize): f64 {
  const least = leastOf<T>(costs, bytes);
  const sum =
    sizeof<T>() === 4
      ? exponentiateFloats(costs, bytes, <f32>least)
      : exponentiateDoubles(costs, bytes, <f64>least);
  const factor = v128.splat<T>(<T>(1 / sum));
  for (let at = costs; at < costs + bytes; at += 16) v128.store(at, v128.mul<T>(v128.load(at), factor));
  return logarithm(sum) - <f64>least;
}
