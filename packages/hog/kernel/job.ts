// The start and the end of one image's way through; `layout` has the memory.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { roundUp } from "@vl/core/kernel/array";
import { cellRowAt, Job } from "./layout";
import { normalise } from "./normalise";
import { flushStrip, tabulateColumnShares } from "./votes";

export const COLOURS: usize = 3;

/** It holds at most `heldRows` rows of cells, the two spare ones included. */
export function begin(
  width: usize,
  height: usize,
  cellSize: usize,
  orientations: usize,
  period: usize,
  bilinear: bool,
  transposed: bool,
  limit: f32,
  heldRows: usize,
): Job {
  const job = changetype<Job>(reserveZeros<u8>(offsetof<Job>()));
  job.width = width;
  job.height = height;
  job.cellSize = cellSize;
  job.orientations = orientations;
  job.period = period;
  job.bilinear = bilinear;
  job.transposed = transposed;
  job.limit = limit;
  job.cellsAcross = (width + cellSize / 2) / cellSize;
  job.cellsDown = (height + cellSize / 2) / cellSize;
  job.rowBytes = (roundUp(width, 4) + 8) * 4;
  job.binOffsets = reserve(<f64>job.rowBytes * <f64>(3 + 3 * COLOURS));
  job.votes = job.binOffsets + job.rowBytes;
  job.nextVotes = job.votes + job.rowBytes;
  job.window = job.nextVotes + job.rowBytes;
  job.columnShares = reserveArray<v128>(cellSize);
  job.cellBinBytes = roundUp(job.cellsAcross, 4) * 4;
  job.stripBinBytes = job.cellBinBytes * 4 + 16;
  job.strip = reserve(<f64>(period + 1) * <f64>job.stripBinBytes);
  job.heldCellRows = min(heldRows, job.cellsDown + 2);
  job.cells = reserve(<f64>job.heldCellRows * <f64>(orientations * 2) * <f64>job.cellBinBytes);
  memory.fill(job.binOffsets, 0, reserve(0) - job.binOffsets);
  tabulateColumnShares(job);
  return job;
}

export function windowRow(job: Job, y: usize): usize {
  return job.window + (y % 3) * COLOURS * job.rowBytes;
}

/**
 * Returns the features of the next `rows` rows of cells, as [component][y][x], and moves the window past them.
 * All votes for them and for the row after must have been cast.
 */
export function takeRows(job: Job, isUoctti: bool, dimension: usize, rows: usize): usize {
  const next = job.firstCellRow + rows;
  const isLast = next === job.cellsDown;
  if (isLast) flushStrip(job);
  const features = normalise(job, isUoctti, dimension, rows);
  if (isLast) return features;
  const passed = cellRowAt(job, next) - job.cells;
  const kept = cellRowAt(job, job.firstCellRow + job.heldCellRows) - job.cells - passed;
  memory.copy(job.cells, job.cells + passed, kept);
  memory.fill(job.cells + kept, 0, passed);
  job.firstCellRow = next;
  return features;
}
