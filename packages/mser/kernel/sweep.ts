// Gives each run of samples to the smallest region that holds it, from the samples in level order.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { bump, get } from "@vl/core/kernel/array";
import { nextRow } from "./grid";
import { levelStartsOf, Search } from "./layout";
import { addPlaneRun, addRun, fieldCount, offerSeeds, sumsOf } from "./moments";

/** Splits a row where its smallest enclosing region changes. Writes (x, region) pairs, and returns their end. */
function listRuns<T>(job: Search, row: usize, cursors: usize, runs: usize): usize {
  const samples = job.image + row * sizeof<T>();
  const width = job.width;
  const byLevel = job.byLevel;
  let end = runs;
  let running = -1;
  for (let x: usize = 0; x < width; x++) {
    const region = get<i32>(byLevel, bump<u32>(cursors, <usize>get<T>(samples, x), 1));
    store<u32>(end, x);
    store<i32>(end, region, 4);
    end += usize(region !== running) << 3;
    running = region;
  }
  store<u32>(end, width);
  return end;
}

/** Replaces a block's nodes with their regions. In this order the reads overlap, and leave the block in the cache. */
function lookUpRegions(job: Search, first: usize): void {
  const regionOf = job.regionOf;
  const end = job.byLevel + min(first + job.blockSamples, job.samples) * 4;
  for (let at = job.byLevel + first * 4; at < end; at += 4) store<i32>(at, get<i32>(regionOf, load<u32>(at)));
}

export function sweep(job: Search): void {
  const axes = job.axes;
  const position = reserveZeros<u32>(axes);
  const runs = reserveArray<u64>(job.width + 1);
  const firstSums = sumsOf(job, 0);
  const resultBytes = fieldCount(axes) * 8;
  for (let row: usize = 0; row < job.samples; row += job.width) {
    if (row % job.blockSamples === 0) lookUpRegions(job, row);
    // The starts have no further use, so they serve as cursors.
    const cursors = levelStartsOf(job, row / job.blockSamples);
    const end =
      job.levels > 256 ? listRuns<u16>(job, row, cursors, runs) : listRuns<u8>(job, row, cursors, runs);
    for (let run = runs; run < end; run += 8) {
      const index = load<i32>(run, 4);
      if (index < 0) continue;
      const x = load<u32>(run);
      const next = load<u32>(run, 8);
      const sums = firstSums - index * resultBytes;
      if (axes === 2) addPlaneRun(sums, x, get<u32>(position, 1), next - x);
      else addRun(sums, axes, position, x, next - x);
      offerSeeds(job, index, row + x, row + next);
    }
    nextRow(job, position);
  }
}
