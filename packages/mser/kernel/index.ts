// The component tree is built without flooding, so that nearly all work is sequential and free of branches:
//
// 1. Samples are ordered by (value, index). Each follows lower neighbours down to a minimum: its basin.
//    At any level, a sample lies in the same component as its basin's minimum.        plane, volume, basins
// 2. Where two basins meet, a join records the level at which they connect.           plane, volume, basins
// 3. Level by level, a union-find over basins applies the joins and counts samples.   tree
// 4. Stable nodes become regions, and one more sweep sums their coordinates.          select, moments
//
// Memory: the image; a u32 per sample, which is its basin and is then sorted by level within blocks of rows;
// and the masks and joins, whose place the sorted joins, the nodes and the regions take from step 3 on.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get } from "@vl/core/kernel/array";
import { sortBasins, sortJoins } from "./basins";
import { Search } from "./layout";
import { measureRegions } from "./moments";
import { findPlaneBasins } from "./plane";
import { selectRegions } from "./select";
import { buildTree } from "./tree";
import { findVolumeBasins } from "./volume";

function search<T>(job: Search): void {
  job.levels = sizeof<T>() === 1 ? 256 : 65536;
  job.width = get<u32>(job.dims, 0);
  job.blockSamples = job.width * max<usize>(1, (sizeof<T>() === 1 ? 1 << 16 : 1 << 22) / job.width);
  job.blocks = (job.samples + job.blockSamples - 1) / job.blockSamples;
  job.levelStarts = reserveZeros<u32>(job.blocks * (job.levels + 1));
  job.joinEnds = reserveZeros<u32>(job.levels);
  job.basinOf = reserveArray<i32>(job.samples);
  job.sortedJoins = reserve(0);
  if (job.axes <= 2) findPlaneBasins<T>(job);
  else findVolumeBasins<T>(job);
  sortBasins<T>(job);
  sortJoins(job);
  buildTree(job);
  selectRegions(job);
  measureRegions<T>(job);
}

/** Finds the dark regions. Writes the six counts to `stats`, and returns the address of the regions. */
export function findRegions(
  image: usize,
  sampleBytes: u32,
  samples: usize,
  dims: usize,
  axes: usize,
  fullConnectivity: bool,
  delta: usize,
  minPixels: u32,
  maxPixels: u32,
  maxVariation: f32,
  minDiversity: f32,
  stats: usize,
): usize {
  const job = changetype<Search>(reserveArray<u8>(offsetof<Search>()));
  job.image = image;
  job.samples = samples;
  job.dims = dims;
  job.axes = axes;
  job.fullConnectivity = fullConnectivity;
  job.delta = delta;
  job.minPixels = minPixels;
  job.maxPixels = maxPixels;
  job.maxVariation = maxVariation;
  job.minDiversity = minDiversity;
  job.stats = stats;
  if (sampleBytes === 1) search<u8>(job);
  else search<u16>(job);
  return job.results;
}

/** Turns bright into dark. */
export function invert(image: usize, bytes: usize): void {
  for (let at = image; at < image + bytes; at += 16) v128.store(at, v128.not(v128.load(at)));
}
