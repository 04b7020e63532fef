import type { Image } from "@vl/core";
import {
  ALL_SAMPLES,
  checkImage,
  checkOptionNames,
  checkSamples,
  integerOption,
  MAX_SAMPLE,
  numberOption,
} from "@vl/core/authoring";
import { newClustering, type SlicKernelArena, slicKernel } from "./generated/kernel";
import type { SlicOptions, SlicResult } from "./types";

const MAX_REGULARIZER = 1e20;
/** The rounds stop when one gains less than this share of what all have gained. */
const LEAST_GAIN = 1e-5;

/** Where the blocks along one side start, which is at the seeds, and where the last one ends. */
function blockEdges(side: number, regionSize: number): Uint32Array {
  const tiles = Math.ceil(side / regionSize);
  return Uint32Array.from({ length: tiles + 2 }, (_, block) =>
    Math.max(0, Math.min(side, Math.ceil((block - 0.5) * regionSize))),
  );
}

function putImage(
  arena: SlicKernelArena,
  job: number,
  { data, width, height, channels }: Required<Image>,
): void {
  const length = width * channels;
  const staged = arena.reserve(4 * length);
  const floats = arena.view(Float32Array, staged, length);
  for (let y = 0; y < height; y++) {
    const row = data.subarray(y * length, (y + 1) * length);
    floats.set(row);
    if (!arena.exports.putRow(job, y, staged, MAX_SAMPLE))
      checkSamples("image.data", row, width, MAX_SAMPLE, channels, y);
  }
}

function runRounds(arena: SlicKernelArena, job: number, maxIterations: number): void {
  const { fround } = Math;
  const first = arena.exports.clusterOnce(job);
  let before = first;
  for (let round = 1; round < maxIterations; round++) {
    const energy = arena.exports.clusterOnce(job);
    const hasSettled = energy < 0;
    if (hasSettled || fround(before - energy) < LEAST_GAIN * fround(first - energy)) return;
    before = energy;
  }
}

/**
 * VLFeat's SLIC superpixels, on any number of channels with their samples as given. For a photo, use `segmentImage`.
 * @example const { labels } = slic(lab, { regionSize: 16, regularizer: 100 });
 */
export function slic(image: Image, options: SlicOptions): SlicResult {
  const checked = checkImage("image", image, ALL_SAMPLES, Infinity);
  checkOptionNames(options, ["regionSize", "regularizer", "minRegionSize", "maxIterations"]);
  const regionSize = integerOption("regionSize", options.regionSize, 1, 2 ** 24);
  const regularizer = numberOption("regularizer", options.regularizer, 0, MAX_REGULARIZER);
  const { minRegionSize = Math.floor(regionSize ** 2 / 36), maxIterations = 100 } = options;
  integerOption("minRegionSize", minRegionSize, 0);
  integerOption("maxIterations", maxIterations, 1);
  const { width, height, channels } = checked;

  return slicKernel.run(`slic on ${width} × ${height} pixels`, (arena) => {
    arena.expect(4 * width * height * (channels + 2));
    const blockXs = blockEdges(width, regionSize);
    const blockYs = blockEdges(height, regionSize);
    const job = newClustering(arena, {
      width,
      held: height,
      channels,
      tileColumns: blockXs.length - 2,
      tileRows: blockYs.length - 2,
      blockXs: arena.put(blockXs),
      blockYs: arena.put(blockYs),
      factor: Math.fround(regularizer) / Math.fround(regionSize ** 2),
    });
    putImage(arena, job, checked);
    arena.exports.seedClusters(job);
    runRounds(arena, job, maxIterations);
    const labels = arena.exports.mergeSmallPieces(job, minRegionSize);
    return { labels: arena.take(Uint32Array, labels, width * height) };
  });
}
