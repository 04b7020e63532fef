// The component tree is built without flooding, so that nearly all work is sequential and free of branches:
//
// 1. Samples are ordered by (value, index). Each follows lower neighbours down to a minimum: its basin.
//    At any level, a sample lies in the same component as its basin's minimum.        plane, volume, basins
// 2. Where two basins meet, a join records the level at which they connect.           plane, volume, basins
// 3. Level by level, a union-find over basins applies the joins and counts samples.   tree
// 4. Stable nodes become regions, and one more sweep sums their coordinates.          select, sweep, moments
//
// Memory: the image; a u32 per sample, which is its basin and is then sorted by level within blocks of rows;
// and the masks and joins, whose place the sorted joins, the nodes and the regions take from step 3 on.
//
// Most 8-bit images take a shorter way through the same steps, without that sort: see tiles/search.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get } from "@vl/core/kernel/array";
import { sortBasins, sortJoins } from "./basins";
import { Search } from "./layout";
import { beginMoments, finishMoments } from "./moments";
import { findPlaneBasins } from "./plane";
import { selectRegions } from "./select";
import { sweep } from "./sweep";
import { searchByTiles } from "./tiles/search";
import { buildTree } from "./tree";
import { findVolumeBasins } from "./volume";

/** In a thinner image, what each row and tile costs outweighs what tiles save. */
const LEAST_TILED_WIDTH: usize = 24;
const LEAST_TILED_HEIGHT: usize = 8;

function search(job: Search): void {
  job.blockSamples = job.width * max<usize>(1, (job.levels === 256 ? 1 << 16 : 1 << 22) / job.width);
  job.blocks = (job.samples + job.blockSamples - 1) / job.blockSamples;
  job.levelStarts = reserveZeros<u32>(job.blocks * (job.levels + 1));
  job.joinEnds = reserveZeros<u32>(job.levels);
  job.basinOf = reserveArray<i32>(job.samples);
  job.sortedJoins = reserve(0);
  if (job.axes <= 2) findPlaneBasins(job);
  else findVolumeBasins(job);
  sortBasins(job);
  sortJoins(job);
  buildTree(job);
  selectRegions(job);
  beginMoments(job);
  if (job.regionCount > 0) sweep(job);
  finishMoments(job);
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
  job.levels = sampleBytes === 1 ? 256 : 65536;
  job.width = get<u32>(dims, 0);
  const isRoomy = job.width >= LEAST_TILED_WIDTH && samples / job.width >= LEAST_TILED_HEIGHT;
  if (!(sampleBytes === 1 && axes === 2 && isRoomy && searchByTiles(job))) search(job);
  return job.results;
}

/** Turns bright into dark. */
export function invert(image: usize, bytes: usize): void {
  for (let at = image; at < image + bytes; at += 16) v128.store(at, v128.not(v128.load(at)));
}

export { grayBytes } from "@vl/core/kernel/parts/gray";
