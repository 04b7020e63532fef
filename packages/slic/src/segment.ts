// SLIC on a sample of the pixels, one pass over all of them, and a merging of the pieces that result.
import type { Image } from "@vl/core";
import { allocate, type Size } from "@vl/core/authoring";
import { byteRows } from "./bytes";
import { newClustering, type SegmentKernelArena } from "./generated/kernel";
import type { Segmentation, SegmentOptions } from "./types";

/** What a compactness of 1 weighs in the colours of kernel/colours.ts. */
const UNIT = 6.4;
const ROUNDS = 3;
/** Starting from more clusters than segments lets the merging spend the segments where the edges are. */
const SURPLUS = 1.25;
/** The sample has at least this many pixels along a tile, and about this many in all if the image has. */
const LEAST_TILE_SAMPLES = 6;
const LEAST_SAMPLES = 30_000;
const BAND_PIXELS = 32_768;

interface Grid {
  columns: number;
  rows: number;
}

/** At least `count` tiles, as nearly square as the image allows. */
function gridFor({ width, height }: Size, count: number): Grid {
  const rows = Math.max(1, Math.min(height, count, Math.round(Math.sqrt((count * height) / width))));
  const columns = Math.min(width, Math.ceil(count / rows));
  return { columns, rows: Math.min(height, Math.ceil(count / columns)) };
}

/** Where the blocks along one side start, which is at the middle of each tile, and where the last one ends. */
function blockEdges(side: number, tiles: number): Uint32Array {
  return Uint32Array.from({ length: tiles + 2 }, (_, block) =>
    Math.max(0, Math.min(side, Math.floor(((block - 0.5) * side) / tiles))),
  );
}

/** A clustering of an image of this size, with memory for `held` rows of it. */
function clusteringOf(
  arena: SegmentKernelArena,
  size: Size,
  held: number,
  grid: Grid,
  compactness: number,
): number {
  const tileArea = (size.width * size.height) / (grid.columns * grid.rows);
  return newClustering(arena, {
    width: size.width,
    held,
    channels: 3,
    tileColumns: grid.columns,
    tileRows: grid.rows,
    blockXs: arena.put(blockEdges(size.width, grid.columns)),
    blockYs: arena.put(blockEdges(size.height, grid.rows)),
    factor: (UNIT * compactness) ** 2 / tileArea,
  });
}

function samplingStep({ width, height }: Size, { columns, rows }: Grid): number {
  const byTiles = Math.min(width / columns, height / rows) / LEAST_TILE_SAMPLES;
  return Math.max(1, Math.floor(Math.min(byTiles, Math.sqrt((width * height) / LEAST_SAMPLES))));
}

function paintLabels(
  arena: SegmentKernelArena,
  { width, height }: Size,
  pieces: number,
  regions: number,
): Segmentation {
  const labels = allocate(Uint32Array, width * height);
  const bandRows = Math.ceil(BAND_PIXELS / width);
  const band = arena.reserve(4 * (bandRows * width + 8));
  let count = 0;
  for (let from = 0; from < height; from += bandRows) {
    const to = Math.min(height, from + bandRows);
    count = arena.exports.paintRows(pieces, regions, from, to, band);
    labels.set(arena.view(Uint32Array, band, (to - from) * width), from * width);
  }
  return { labels, count };
}

export function segment(
  arena: SegmentKernelArena,
  image: Required<Image>,
  { count, compactness }: Required<SegmentOptions>,
): Segmentation {
  const { exports } = arena;
  const { width, height, channels } = image;
  const grid = gridFor(image, Math.ceil(count * SURPLUS));
  const writeBytes = byteRows(image);
  const pixels = arena.reserve(width * channels);
  const stageRow = (y: number): void => writeBytes(y, arena.view(Uint8Array, pixels, width * channels));
  const totals = arena.reserve(16 * (width + 5));
  const whole = clusteringOf(arena, image, 1, grid, compactness);

  const step = samplingStep(image, grid);
  const sampleSize = { width: Math.floor(width / step), height: Math.floor(height / step) };
  const start = arena.reserve(0);
  const sampled = clusteringOf(arena, sampleSize, sampleSize.height, grid, compactness);
  for (let y = 0; y < sampleSize.height; y++) {
    stageRow(y * step + (step >> 1));
    exports.sampleRow(sampled, y, pixels, channels, step);
  }
  exports.seedClusters(sampled);
  for (let round = 0; round < ROUNDS; round++) exports.clusterOnce(sampled);
  exports.enlargeCentres(sampled, whole, step);
  arena.release(start);

  const pieces = exports.newPieces(width, height);
  for (let y = 0; y < height; y++) {
    stageRow(y);
    exports.labelRow(whole, pieces, pixels, channels, totals);
  }
  const regions = exports.mergePieces(pieces, count, (UNIT * compactness) ** 2);
  return paintLabels(arena, image, pieces, regions);
}
