// Slides a template over the levels of a pyramid.
import type { Image } from "@vl/core";
import type { DetectKernelArena } from "../generated/kernel";
import { DIMENSION } from "./detector";
import { HOG_WINDOW_SCALE, Pyramid, RIM, type View } from "./pyramid";
import type { Detection, HogDetector } from "./types";

const PAIRS = 16;
const LARGEST_SUM = 2 ** 31 - 1;
/** How much of an object's side may lie beyond the image's edge, to the nearest cell. */
const OVERHANG = 0.12;
/** A level is scanned in tiles of at most this many windows each way, which bounds the memory. */
const TILE = 192;

/** The template as 16-bit pairs, [y][pair][x][2], scaled so that no sum can overflow. */
function quantise({ template: { data, width, height } }: HogDetector): { pairs: Int16Array; unit: number } {
  let largest = 1e-30;
  let total = 0;
  for (let at = 0; at < data.length; at++) {
    largest = Math.max(largest, Math.abs(data[at]));
    total += Math.abs(data[at]);
  }
  const scale = Math.min(32767 / largest, (LARGEST_SUM / 256 - data.length) / total);
  const pairs = new Int16Array(2 * PAIRS * width * height);
  for (let component = 0, at = 0; component < DIMENSION; component++) {
    for (let y = 0; y < height; y++) {
      const row = 2 * (y * PAIRS + (component >> 1)) * width + (component & 1);
      for (let x = 0; x < width; x++) pairs[row + 2 * x] = Math.round(data[at++] * scale);
    }
  }
  return { pairs, unit: 1 / (scale * HOG_WINDOW_SCALE) };
}

/** For each pair of weights, how many bytes its cells lie from a window's first. */
function putOffsets(arena: DetectKernelArena, { template }: HogDetector, { across, down }: View): number {
  const { width, height } = template;
  const address = arena.reserve(4 * PAIRS * width * height);
  const offsets = arena.view(Uint32Array, address, PAIRS * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let pair = 0; pair < PAIRS; pair++)
      for (let x = 0; x < width; x++) offsets[at++] = 4 * ((pair * down + y) * across + x);
  }
  return address;
}

/** A run of window positions along one axis, in cells from the image's corner, and the cells around it to describe. */
interface Run {
  first: number;
  count: number;
  before: number;
  cells: number;
}

/** `side` is the image's, `start` and `length` are the object's within the window, and all are in cells. */
function runsAlong(side: number, window: number, start: number, length: number): Run[] {
  const first = Math.round(-start - OVERHANG * length);
  const end = Math.max(first, Math.round(side - start - (1 - OVERHANG) * length)) + 1;
  const size = Math.ceil((end - first) / Math.ceil((end - first) / TILE));
  const runs: Run[] = [];
  for (let from = first; from < end; from += size) {
    const count = Math.min(size, end - from);
    // Beyond the image there are only repeated pixels, which need no rim.
    const before = from > first || from >= 0 ? RIM : 0;
    const after = from + count < end ? RIM : 0;
    runs.push({ first: from, count, before, cells: Math.max(2, before + count + window - 1 + after) });
  }
  return runs;
}

export interface Scan {
  image: Required<Image>;
  /** At each of these, a pixel of the window covers so many of the image. */
  steps: number[];
  threshold: number;
}

/** All windows that score `threshold` or more. */
export function scan(
  arena: DetectKernelArena,
  detector: HogDetector,
  { image, steps, threshold }: Scan,
  onStep: () => void,
): Detection[] {
  const { template, bias, cellSize, box } = detector;
  const { pairs, unit } = quantise(detector);
  const weights = arena.put(new Uint8Array(pairs.buffer));
  const least = Math.max(-LARGEST_SUM, Math.min(LARGEST_SUM, Math.ceil((threshold - bias) / unit)));
  const pyramid = new Pyramid(arena, image, cellSize, Math.max(...steps) * 1.001);
  const found: Detection[] = [];

  const scanTile = (step: number, columns: Run, rows: Run): void => {
    const cell = step * cellSize;
    const across = columns.cells;
    const down = rows.cells;
    const x = (columns.first - columns.before) * cell;
    const y = (rows.first - rows.before) * cell;
    const view = { x, y, stepX: step, stepY: step, across, down };
    const offsets = putOffsets(arena, detector, view);
    const packed = arena.exports.packCells(pyramid.describe(view), across * down, HOG_WINDOW_SCALE);
    const count = (rows.count - 1) * across + columns.count;
    const corner = packed + 4 * (rows.before * across + columns.before);
    const scoresAt = arena.exports.scoreWindows(corner, count, weights, offsets, pairs.length / 2);
    const list = arena.reserve(4 * count);
    const windows = arena.view(Uint32Array, list, arena.exports.listScoresFrom(scoresAt, count, least, list));
    const scores = arena.view(Int32Array, scoresAt, count);
    for (const window of windows) {
      if (window % across >= columns.count) continue;
      found.push({
        x: (columns.first + (window % across)) * cell + box.x * step,
        y: (rows.first + Math.floor(window / across)) * cell + box.y * step,
        width: box.width * step,
        height: box.height * step,
        score: scores[window] * unit + bias,
      });
    }
    arena.release(offsets);
  };

  for (const step of steps) {
    const cell = step * cellSize;
    const columnRuns = runsAlong(image.width / cell, template.width, box.x / cellSize, box.width / cellSize);
    for (const rows of runsAlong(
      image.height / cell,
      template.height,
      box.y / cellSize,
      box.height / cellSize,
    ))
      for (const columns of columnRuns) scanTile(step, columns, rows);
    onStep();
  }
  return found;
}
