import { VlError } from "@vl/core";
import { allocate } from "@vl/core/authoring";
import type { KernelArena } from "./generated/kernel";
import type { QuickshiftOptions, QuickshiftTree } from "./types";

const MAX_PAIRS = 1e12;

export interface Shape {
  width: number;
  height: number;
  channels: number;
}

/** Writes row y's interleaved features. */
export type FillRow = (y: number, row: Float64Array) => void;

/** How far the density's window reaches. */
export function reachOf(kernelSize: number): number {
  return Math.ceil(3 * kernelSize);
}

/** Names the job for messages, and refuses one that would never end. */
export function jobOf({ width, height, channels }: Shape, kernelSize: number): string {
  const job = `quickshift on ${width} × ${height} × ${channels} with kernelSize ${kernelSize}`;
  const side = 2 * reachOf(kernelSize) + 1;
  if (width * height * Math.min(side, width) * Math.min(side, height) <= MAX_PAIRS) return job;
  throw new VlError(
    "LIMIT_EXCEEDED",
    `${job} would weigh more than ${MAX_PAIRS.toExponential()} pairs of pixels. Use a smaller kernelSize or image.`,
  );
}

/** Reading the rows, measuring the density and linking. */
export const STAGES = 3;

interface Extras {
  /** Features are rounded relative to the first pixel's, so a stripe of an image needs that pixel's. */
  origin?: Float64Array;
  /** Called after each of the stages. */
  onStage?: () => void;
}

export function buildTree(
  arena: KernelArena,
  { width, height, channels }: Shape,
  { kernelSize, maxDistance, medoid }: Required<QuickshiftOptions>,
  fillRow: FillRow,
  { origin, onStage }: Extras = {},
): QuickshiftTree {
  const pixels = width * height;
  arena.expect(treeBytes(pixels, channels));
  const field = arena.exports.newField(width, height, channels, kernelSize);
  const origins = arena.reserve(8 * channels);
  const row = arena.reserve(8 * (width * channels));
  const parents = arena.reserve(4 * (pixels + 1));
  const lengths = arena.reserve(8 * (pixels + 1));
  for (let y = 0; y < height; y++) {
    const features = arena.view(Float64Array, row, width * channels);
    fillRow(y, features);
    if (y === 0) arena.view(Float64Array, origins, channels).set(origin ?? features.subarray(0, channels));
    arena.exports.setRow(field, y, row);
  }
  onStage?.();
  if (medoid) {
    arena.exports.linkMedoids(field, parents, lengths);
  } else {
    arena.exports.measureDensity(field, origins);
    onStage?.();
    arena.exports.link(field, maxDistance, parents, lengths);
  }
  const density = allocate(Float64Array, pixels);
  for (let y = 0; y < height; y++)
    density.set(arena.view(Float64Array, arena.exports.densityRow(field, y), width), y * width);
  onStage?.();
  return {
    parents: arena.take(Int32Array, parents, pixels),
    lengths: arena.take(Float64Array, lengths, pixels),
    density,
    width,
    height,
    medoid,
  };
}

/** The least memory that a tree takes to find. */
export function treeBytes(pixels: number, channels: number): number {
  return pixels * (8 * channels + 20);
}
