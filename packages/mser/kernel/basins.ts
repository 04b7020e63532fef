// What planes and volumes have in common: following samples down to their basins, and sorting by level.
import { release, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { bump, countsToStarts, get, set } from "@vl/core/kernel/array";
import { Join, Search } from "./layout";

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

/** Sorts the joins into the place of `basinOf`, and gives back all that came after it. */
export function sortJoins(job: Search): void {
  const end = job.joinsEnd;
  const cursors = job.joinEnds;
  const count = (end - job.joins) / offsetof<Join>();
  const pairs = count <= job.samples / 2 ? job.basinOf : reserveArray<u64>(count);
  for (let at = job.joins; at < end; at += offsetof<Join>())
    bump<u32>(cursors, changetype<Join>(at).level, 1);
  countsToStarts(cursors, job.levels);
  for (let at = job.joins; at < end; at += offsetof<Join>()) {
    const pair = load<u64>(at, offsetof<Join>("first"));
    set<u64>(pairs, bump<u32>(cursors, changetype<Join>(at).level, 1), pair);
  }
  if (pairs !== job.basinOf) memory.copy(job.basinOf, pairs, count * sizeof<u64>());
  release(job.basinOf);
  job.sortedJoins = reserveArray<u64>(count);
}

export function levelStarts<T>(job: Search): usize {
  const image = job.image;
  const samples = job.samples;
  const starts = reserveZeros<u32>(job.levels + 1);
  for (let sample: usize = 0; sample < samples; sample++) bump<u32>(starts, <usize>get<T>(image, sample), 1);
  countsToStarts(starts, job.levels + 1);
  return starts;
}

/** Cursors for visiting `byLevel` in raster order. */
export function levelCursors(job: Search): usize {
  const cursors = reserveArray<u32>(job.levels);
  memory.copy(cursors, job.levelStarts, job.levels * sizeof<u32>());
  return cursors;
}

export function sortBasins<T>(job: Search): void {
  const image = job.image;
  const samples = job.samples;
  const basinOf = job.basinOf;
  const byLevel = job.byLevel;
  const cursors = levelCursors(job);
  for (let sample: usize = 0; sample < samples; sample++) {
    set<u32>(byLevel, bump<u32>(cursors, <usize>get<T>(image, sample), 1), ~get<i32>(basinOf, sample));
  }
}
