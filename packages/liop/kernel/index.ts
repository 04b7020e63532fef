// Describes two patches at a time, so that they share the work of finding each neighbour.
import { reserve, reserveArray, reserveZeroBytes, reserveZeros } from "@vl/core/kernel/arena";
import { bump, get, set } from "@vl/core/kernel/array";
import { compareNeighbours, rankOfOrder, sampleNeighbours } from "./patterns";
import { entryOf, indexAt, sortIntoGroups } from "./sort";

/** Up to this many neighbours, the 3¹⁰ outcomes of their comparisons fit a table. */
const MOST_TABULATED: usize = 5;

@unmanaged
class Job {
  side: usize;
  neighbours: usize;
  /** The number of their orders. */
  orders: usize;
  bins: usize;
  threshold: f32;
  /** The support: how many pixels it has, each one's index (u32), and its neighbours' places. */
  pixels: usize;
  support: usize;
  places: usize;
  /** Pairs of f64, with a border of zeros. */
  pair: usize;
  /** For each pixel of the support: the rank and the weight (u32) in each patch. */
  votes: usize;
  entries: usize;
  /** u8 for each outcome: its rank plus 1, or 0 until it is met. */
  ranks: usize;
}

export function newJob(
  side: usize,
  neighbours: usize,
  orders: usize,
  bins: usize,
  threshold: f32,
  pixels: usize,
  support: usize,
  places: usize,
): usize {
  const job = changetype<Job>(reserve(offsetof<Job>()));
  job.side = side;
  job.neighbours = neighbours;
  job.orders = orders;
  job.bins = bins;
  job.threshold = threshold;
  job.pixels = pixels;
  job.support = support;
  job.places = places;
  job.pair = reserveZeroBytes(<f64>(side + 2) * <f64>(side + 2) * 16);
  job.votes = reserveArray<v128>(pixels);
  job.entries = reserveArray<u64>(pixels);
  job.ranks = neighbours > MOST_TABULATED ? 0 : reserveZeros<u8>(neighbours < MOST_TABULATED ? 729 : 59049);
  return changetype<usize>(job);
}

/** Returns whether no sample is NaN or infinite. */
function interleave(job: Job, first: usize, second: usize): bool {
  const side = job.side;
  let zeros = f64x2.splat(0);
  for (let y: usize = 0; y < side; y++) {
    let to = job.pair + ((y + 1) * (side + 2) + 1) * 16;
    let at = y * side * 4;
    const end = at + side * 4;
    do {
      const samples = f64x2.promote_low_f32x4(v128.load32_lane(second + at, v128.load32_zero(first + at), 1));
      v128.store(to, samples);
      zeros = v128.or(zeros, f64x2.sub(samples, samples));
      to += 16;
      at += 4;
    } while (at < end);
  }
  return !v128.any_true(zeros);
}

function thresholdsOf(job: Job, first: usize, second: usize): v128 {
  if (job.threshold >= 0) return f64x2.splat(job.threshold);
  let least = f32x4.splat(Infinity);
  let most = f32x4.neg(least);
  for (let pixel: usize = 0; pixel < job.pixels; pixel++) {
    const at = get<u32>(job.support, pixel) * 4;
    const samples = v128.load32_lane(second + at, v128.load32_zero(first + at), 1);
    least = f32x4.pmin(least, samples);
    most = f32x4.pmax(most, samples);
  }
  return f64x2.promote_low_f32x4(f32x4.mul(f32x4.sub(most, least), f32x4.splat(-job.threshold)));
}

function rankOf(job: Job, code: u32, lane: usize): u32 {
  if (!job.ranks) return rankOfOrder(job.neighbours, lane);
  if (get<u8>(job.ranks, code) === 0) set<u8>(job.ranks, code, <u8>(rankOfOrder(job.neighbours, lane) + 1));
  return <u32>get<u8>(job.ranks, code) - 1;
}

function findVotes(job: Job, thresholds: v128): void {
  const neighbours = job.neighbours;
  const rowBytes = (job.side + 2) * 16;
  const end = job.votes + job.pixels * 16;
  const pair = job.pair;
  let places = job.places;
  for (let vote = job.votes; vote < end; vote += 16) {
    places = inline.always(sampleNeighbours(places, neighbours, pair, rowBytes));
    const compared = inline.always(compareNeighbours(neighbours, thresholds));
    v128.store(vote, compared);
    store<u32>(vote, inline.always(rankOf(job, i32x4.extract_lane(compared, 0), 0)));
    store<u32>(vote, inline.always(rankOf(job, i32x4.extract_lane(compared, 2), 1)), 8);
  }
}

/** Turns counts (u32) into floats of unit length, in place. */
function normalise(histogram: usize, count: usize): void {
  let squares: f64 = 0;
  for (let at: usize = 0; at < count; at++)
    squares += <f64>get<u32>(histogram, at) * <f64>get<u32>(histogram, at);
  const scale = 1 / max(sqrt(squares), 1e-12);
  for (let at: usize = 0; at < count; at++)
    set<f32>(histogram, at, <f32>(<f64>get<u32>(histogram, at) * scale));
}

function poolVotes(job: Job, patch: usize, votes: usize, target: usize): void {
  const entries = job.entries;
  const pixels = job.pixels;
  const binSize = pixels / job.bins;
  for (let pixel: usize = 0; pixel < pixels; pixel++)
    set<u64>(entries, pixel, entryOf(get<f32>(patch, get<u32>(job.support, pixel)), pixel));
  sortIntoGroups(entries, 0, pixels, binSize, job.bins);
  memory.fill(target, 0, job.bins * job.orders * 4);
  for (let bin: usize = 0; bin < job.bins; bin++) {
    const histogram = target + bin * job.orders * 4;
    const end = bin + 1 < job.bins ? (bin + 1) * binSize : pixels;
    for (let position = bin * binSize; position < end; position++) {
      const vote = votes + indexAt(entries, position) * 16;
      bump<u32>(histogram, load<u32>(vote), load<u32>(vote, 4));
    }
  }
  normalise(target, job.bins * job.orders);
}

/** Writes the descriptors of one or two patches of f32. Returns false if a sample is not finite. */
export function describePatches(address: usize, first: usize, count: usize, target: usize): bool {
  const job = changetype<Job>(address);
  const second = first + (count - 1) * job.side * job.side * 4;
  if (!interleave(job, first, second)) return false;
  findVotes(job, thresholdsOf(job, first, second));
  poolVotes(job, first, job.votes, target);
  if (count > 1) poolVotes(job, second, job.votes + 8, target + job.bins * job.orders * 4);
  return true;
}
