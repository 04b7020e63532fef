import type { Image } from "@vl/core";
import {
  allocate,
  checkImage,
  checkOptionNames,
  grayRows,
  integerOption,
  paddedPlaneRow,
} from "@vl/core/authoring";
import { type KernelArena, kernel } from "./generated/kernel";

/** The options of `lbp`. */
export interface LbpOptions {
  /** The side of a cell, in pixels. */
  cellSize: number;
}

/** A histogram of local binary patterns for each cell of a grid. */
export interface LbpFeatures {
  /** [bin][y][x]. Each cell's histogram has unit length, or is zero. */
  data: Float32Array<ArrayBuffer>;
  /** The number of cells across. */
  width: number;
  /** The number of cells down. */
  height: number;
  /** The number of bins: 58. */
  dimension: number;
}

const BINS = 58;
// The kernel writes whole vectors.
const SPARE_FLOATS = 3;

function poolPatterns(
  arena: KernelArena,
  image: Required<Image>,
  cellSize: number,
  columns: number,
  rows: number,
): Float32Array<ArrayBuffer> {
  const cells = columns * rows;
  const planeBytes = 4 * (cells + SPARE_FLOATS);
  const planes = arena.reserve(BINS * planeBytes);
  const pool = arena.exports.newPool(image.width, cellSize);
  const writeRow = grayRows(arena, image);
  const rowBytes = paddedPlaneRow(image.width);
  const ring = arena.reserve(3 * rowBytes);
  const rowAt = (y: number): number => ring + (y % 3) * rowBytes;

  // Row q of the squares lies between the rows q − 1 and q of the cells.
  let squares = 0;
  const finishUpTo = (end: number): void => {
    for (; squares < Math.min(end, rows + 1); squares++)
      arena.exports.finishSquares(pool, planes + 4 * columns * Math.max(0, squares - 1), planeBytes);
  };
  for (let below = 0; below < image.height; below++) {
    writeRow(below, rowAt(below));
    const y = below - 1;
    if (y < 1) continue;
    const position = (y + 0.5) / cellSize + 0.5;
    finishUpTo(Math.floor(position));
    arena.exports.poolRow(pool, rowAt(y - 1), rowAt(y), rowAt(below), position % 1);
  }
  finishUpTo(rows + 1);

  const data = allocate(Float32Array, BINS * cells);
  for (let bin = 0; bin < BINS; bin++)
    data.set(arena.view(Float32Array, planes + bin * planeBytes, cells), bin * cells);
  return data;
}

/**
 * Describes texture by histograms of uniform local binary patterns, one for each cell.
 * @example const { data, width, height } = lbp(image, { cellSize: 16 });
 */
export function lbp(image: Image, options: LbpOptions): LbpFeatures {
  const checked = checkImage("image", image);
  checkOptionNames(options, ["cellSize"]);
  const cellSize = integerOption("cellSize", options.cellSize, 1);
  const width = Math.floor(checked.width / cellSize);
  const height = Math.floor(checked.height / cellSize);
  const job = `lbp on ${checked.width} × ${checked.height} pixels`;
  const data =
    width * height === 0
      ? allocate(Float32Array, 0)
      : kernel.run(job, (arena) => poolPatterns(arena, checked, cellSize, width, height));
  return { data, width, height, dimension: BINS };
}
