// Float k-means, which @vl/kmeans and @vl/gmm share.
import { reserve, reserveArray, reserveZeroBytes } from "../arena";
import { bump, get, roundUp, set } from "../array";
import { reservePanel, tilesFor } from "../dense";
import { floatDistance } from "../float-rows";
import { assignAll } from "./assign";
import { Clustering, exactDistance, slackOf } from "./clustering";

export { areWithin } from "../dense";

const HEAD_BYTES: usize = 64;

/** `assignments` must start below `k`. The bounds take a number for each row and each of up to `mostGroups`. */
export function newClustering(
  rows: usize,
  count: usize,
  cols: usize,
  stride: usize,
  centres: usize,
  k: usize,
  assignments: usize,
  mostGroups: usize,
  isDouble: bool,
  isL1: bool,
): Clustering {
  const job = changetype<Clustering>(reserveArray<u8>(offsetof<Clustering>()));
  const size: f64 = isDouble ? 8 : 4;
  const tiles = isDouble ? tilesFor<f64>(k) : tilesFor<f32>(k);
  job.rows = rows;
  job.count = count;
  job.cols = cols;
  job.stride = stride;
  job.k = k;
  job.isDouble = isDouble;
  job.isL1 = isL1;
  job.centres = centres;
  job.assignments = assignments;
  job.slots = reserveArray<u32>(k);
  job.homes = reserveArray<u32>(k);
  for (let slot: usize = 0; slot < k; slot++) set<u32>(job.slots, slot, <u32>slot);
  job.earlier = reserveZeroBytes(<f64>k * <f64>stride);
  job.panel = isDouble ? reservePanel<f64>(k, cols) : reservePanel<f32>(k, cols);
  job.distances = reserve(<f64>count * size);
  job.tilesPerGroup = (tiles + mostGroups - 1) / mostGroups;
  job.groups = (tiles + job.tilesPerGroup - 1) / job.tilesPerGroup;
  job.paddedCount = roundUp(count, 64);
  job.bounds = reserveZeroBytes(<f64>job.groups * <f64>job.paddedCount * size);
  job.drifts = reserve(<f64>job.groups * size);
  return job;
}

/** Groups the centres in the order of `slots` (u32). Bounds rule out most if a group's centres are near each other. */
export function regroup(job: Clustering, slots: usize): void {
  memory.copy(job.slots, slots, job.k * 4);
  memory.fill(job.bounds, 0, job.groups * job.paddedCount * (job.isDouble ? 8 : 4));
}

/** Gives each row its nearest centre, and returns the sum of their distances. */
export function assignRows(job: Clustering): f64 {
  return job.isDouble ? assignAll<f64>(job) : assignAll<f32>(job);
}

function averageAs<T extends number>(job: Clustering, sizes: usize): void {
  const stride = job.stride;
  memory.fill(job.centres, 0, job.k * stride);
  memory.fill(sizes, 0, job.k * 4);
  for (let row: usize = 0; row < job.count; row++) {
    const centre = get<u32>(job.assignments, row);
    const sum = job.centres + centre * stride;
    const values = job.rows + row * stride;
    bump<u32>(sizes, centre, 1);
    for (let at: usize = 0; at < stride; at += 16)
      v128.store(sum + at, v128.add<T>(v128.load(sum + at), v128.load(values + at)));
  }
  for (let centre: usize = 0; centre < job.k; centre++) {
    const size = v128.splat<T>(<T>max<u32>(1, get<u32>(sizes, centre)));
    const sum = job.centres + centre * stride;
    for (let at: usize = 0; at < stride; at += 16)
      v128.store(sum + at, v128.div<T>(v128.load(sum + at), size));
  }
}

/** Moves each centre to the mean of its rows, and writes their number (u32) to `sizes`. */
export function averageClusters(job: Clustering, sizes: usize): void {
  if (job.isDouble) averageAs<f64>(job, sizes);
  else averageAs<f32>(job, sizes);
}

function spreadAs<T extends number>(job: Clustering, chosen: usize, isFirst: bool, draw: T): usize {
  const centre = job.rows + chosen * job.stride;
  const shrink = 1 - 2 * slackOf<T>(job.cols);
  const isL1 = job.isL1;
  const headBytes = min(job.stride, HEAD_BYTES);
  let total = <T>0;
  for (let row: usize = 0; row < job.count; row++) {
    const values = job.rows + row * job.stride;
    let least = isFirst ? <T>Infinity : get<T>(job.distances, row);
    // A sum in another order is several times faster, and rules most rows out; often by its first part alone.
    const head = floatDistance<T>(values, centre, headBytes, isL1) * shrink;
    if (head < <f64>least && floatDistance<T>(values, centre, job.stride, isL1) * shrink < <f64>least) {
      least = min<T>(least, exactDistance<T>(values, centre, job.cols, isL1));
      set<T>(job.distances, row, least);
    }
    total = <T>(total + least);
  }
  const wanted = <T>(draw * total);
  let next: usize = 0;
  for (let sum = get<T>(job.distances, 0); sum < wanted && next + 1 < job.count; )
    sum = <T>(sum + get<T>(job.distances, ++next));
  return next;
}

/** A step of k-means++: takes the row `chosen` as a centre, and gives the row that `draw` picks next. */
export function spreadFrom(job: Clustering, chosen: usize, isFirst: bool, draw: f64): usize {
  return job.isDouble
    ? spreadAs<f64>(job, chosen, isFirst, draw)
    : spreadAs<f32>(job, chosen, isFirst, <f32>draw);
}
