// The rounds of k-means. Colours and distances are summed pixel by pixel in f32, as VLFeat sums them: the rounding
// of those sums decides in which round it stops, and so which labels it gives.
import { get, set } from "@vl/core/kernel/array";
import { reassignRow } from "./assign";
import { Clustering, COLOUR, centreOf, imageRow, TALLY_BYTES } from "./clustering";

function sumsOf(job: Clustering, channel: usize): usize {
  return job.sums + channel * (job.columns + 1) * 8;
}

function addIfOwn(sums: v128, sample: usize, isOwn: v128): v128 {
  return f32x4.add(sums, v128.and(v128.load32_splat(sample), isOwn));
}

/** Stores the left clusters' sums, and gives those of the next block. */
function toNextBlock(sums: v128, at: usize): v128 {
  v128.store64_lane(at, sums, 0);
  return i64x2.shuffle(sums, v128.load64_zero(at + 16), 1, 2);
}

/**
 * Adds three channels of a row to their clusters, and returns `energy` plus the row's distances. The lanes are a
 * block's upper left, lower left, upper right and lower right cluster.
 */
function sumRow(job: Clustering, blockRow: usize, y: usize, channel: usize, energy: f32): f32 {
  const last = job.channels - 1;
  const first = imageRow(job, y) + channel * job.stride;
  const second = imageRow(job, y) + min(channel + 1, last) * job.stride;
  const third = imageRow(job, y) + min(channel + 2, last) * job.stride;
  const labels = job.labels + y * job.stride;
  const distances = job.distances + y * job.stride;
  const channelBytes = sumsOf(job, 1) - job.sums;
  const columns = <i32>job.columns;
  let sums = sumsOf(job, channel);
  let a = v128.load(sums);
  let b = v128.load(sums + channelBytes);
  let c = v128.load(sums + 2 * channelBytes);
  let clusters = i32x4.add(i32x4.splat(<i32>blockRow * columns), i32x4(0, columns, 1, columns + 1));
  let total = energy;
  let at: usize = 0;
  for (let block = 1; block < columns; block++) {
    const end = get<usize>(job.blockXs, block) * 4;
    for (; at < end; at += 4) {
      const isOwn = i32x4.eq(v128.load32_splat(labels + at), clusters);
      a = addIfOwn(a, first + at, isOwn);
      b = addIfOwn(b, second + at, isOwn);
      c = addIfOwn(c, third + at, isOwn);
      total += load<f32>(distances + at);
    }
    a = toNextBlock(a, sums);
    b = toNextBlock(b, sums + channelBytes);
    c = toNextBlock(c, sums + 2 * channelBytes);
    sums += 8;
    clusters = i32x4.add(clusters, i32x4.splat(1));
  }
  return total;
}

/** Returns whether the value has changed. An empty cluster goes to 0. */
function setMean(at: usize, sum: f32, count: f32): bool {
  const mean = sum / max<f32>(count, 1);
  const hasChanged = mean !== load<f32>(at);
  store<f32>(at, mean);
  return hasChanged;
}

function moveCentre(job: Clustering, cluster: usize, column: usize): void {
  const centre = centreOf(job, cluster);
  const tally = job.tallies + cluster * TALLY_BYTES;
  const count = <f32>get<f64>(tally, 2);
  let changes = i32(setMean(centre, <f32>get<f64>(tally, 0), count));
  changes |= i32(setMean(centre + 4, <f32>get<f64>(tally, 1), count));
  for (let channel: usize = 0; channel < job.channels; channel++)
    changes |= i32(setMean(centre + COLOUR + channel * 4, get<f32>(sumsOf(job, channel), 2 * column), count));
  set<u8>(job.hasMoved, cluster, <u8>changes);
}

/** The clusters above a row of blocks have met all their pixels, and those below become the upper ones. */
function finishBlockRow(job: Clustering, blockRow: usize): void {
  if (blockRow > 0)
    for (let column: usize = 1; column + 1 < job.columns; column++)
      moveCentre(job, blockRow * job.columns + column, column);
  for (let at = job.sums; at < sumsOf(job, job.channels + 2); at += 8) store<u64>(at, u64(load<u32>(at, 4)));
}

function runRound(job: Clustering): void {
  job.energy = 0;
  job.changes = 0;
  for (let blockRow: usize = 0; blockRow + 1 < job.rows; blockRow++) {
    for (let y = get<usize>(job.blockYs, blockRow); y < get<usize>(job.blockYs, blockRow + 1); y++) {
      reassignRow(job, blockRow, y);
      job.energy = sumRow(job, blockRow, y, 0, job.energy);
      for (let channel: usize = 3; channel < job.channels; channel += 3) sumRow(job, blockRow, y, channel, 0);
    }
    finishBlockRow(job, blockRow);
  }
}

/** Assigns the pixels and moves the centres once. Returns the sum of the distances, or −1 if no label has changed. */
export function clusterOnce(address: usize): f32 {
  const job = changetype<Clustering>(address);
  runRound(job);
  return job.changes > 0 ? job.energy : -1;
}
