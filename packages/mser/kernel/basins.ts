// What planes and volumes have in common: following samples down to their basins, and sorting by level.
import { release, reserveArray } from "@vl/core/kernel/arena";
import { bump, countsToStarts, get, set } from "@vl/core/kernel/array";
import { Join, levelStartsOf, Search } from "./layout";

function followToBasin(basinOf: usize, start: i32): i32 {
  let basin = start;
  while (basin >= 0) basin = get<i32>(basinOf, basin);
  for (let sample = start; sample >= 0; ) {
    const next = get<i32>(basinOf, sample);
    set<i32>(basinOf, sample, basin);
    sample = next;
  }
  return basin;
}

/** Replaces every link to a lower sample with the basin that it leads to. */
export function resolveBasins(job: Search): void {
  const basinOf = job.basinOf;
  // Backwards, because the links that are left point to later samples, and most then take one step.
  for (let sample = <i32>job.samples - 1; sample >= 0; sample--) {
    const link = get<i32>(basinOf, sample);
    let basin = get<i32>(basinOf, select<i32>(sample, link, link < 0));
    if (basin >= 0) basin = followToBasin(basinOf, link);
    set<i32>(basinOf, sample, basin);
  }
}

/** Appends a join, unless both sides are one basin. Returns the new end of the list. */
export function appendJoin(end: usize, level: u32, first: i32, second: i32): usize {
  const join = changetype<Join>(end);
  join.level = level;
  join.first = ~first;
  join.second = ~second;
  return end + usize(first !== second) * offsetof<Join>();
}

/** Sorts the joins, and moves them down to `sortedJoins`, over what is no longer needed. */
export function sortJoins(job: Search): void {
  const end = job.joinsEnd;
  const cursors = job.joinEnds;
  const count = (end - job.joins) / offsetof<Join>();
  const pairs = reserveArray<u64>(count);
  for (let at = job.joins; at < end; at += offsetof<Join>())
    bump<u32>(cursors, changetype<Join>(at).level, 1);
  countsToStarts(cursors, job.levels, 0);
  for (let at = job.joins; at < end; at += offsetof<Join>()) {
    const pair = load<u64>(at, offsetof<Join>("first"));
    set<u64>(pairs, bump<u32>(cursors, changetype<Join>(at).level, 1), pair);
  }
  memory.copy(job.sortedJoins, pairs, count * sizeof<u64>());
  release(job.sortedJoins);
  reserveArray<u64>(count);
}

function sortBlock<T>(job: Search, block: usize, copy: usize, cursors: usize): void {
  const first = block * job.blockSamples;
  const count = min(job.blockSamples, job.samples - first);
  const image = job.image + first * sizeof<T>();
  const byLevel = job.byLevel;
  const starts = levelStartsOf(job, block);
  for (let sample: usize = 0; sample < count; sample++) bump<u32>(starts, <usize>get<T>(image, sample), 1);
  countsToStarts(starts, job.levels + 1, first);
  memory.copy(cursors, starts, job.levels * 4);
  memory.copy(copy, byLevel + first * 4, count * 4);
  for (let sample: usize = 0; sample < count; sample++) {
    set<u32>(byLevel, bump<u32>(cursors, <usize>get<T>(image, sample), 1), ~get<i32>(copy, sample));
  }
}

export function sortBasins(job: Search): void {
  const copy = reserveArray<i32>(min(job.blockSamples, job.samples));
  const cursors = reserveArray<u32>(job.levels);
  job.byLevel = job.basinOf;
  for (let block: usize = 0; block < job.blocks; block++) {
    if (job.levels > 256) sortBlock<u16>(job, block, copy, cursors);
    else sortBlock<u8>(job, block, copy, cursors);
  }
  release(copy);
}
