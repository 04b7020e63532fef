// The image streams through in bands of rows: `begin`, then `addImageRows` or `addPolarRows`, then `finish`.
// Only the cell histograms and the features grow with its height; `layout` has the memory.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { roundUp } from "@vl/core/kernel/array";
import { binAngles, chooseNearestBins, findGradients, shareBetweenBins } from "./bins";
import { FLOAT32, Job } from "./layout";
import { normalise } from "./normalise";
import { convertRow, isWithin } from "./samples";
import { castVotes, flushStrip, tabulateColumnShares } from "./votes";

const COLOURS: usize = 3;

export function begin(
  width: usize,
  height: usize,
  cellSize: usize,
  orientations: usize,
  period: usize,
  bilinear: bool,
  transposed: bool,
  limit: f32,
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
  job.cells = reserve(<f64>(job.cellsDown + 2) * <f64>(orientations * 2) * <f64>job.cellBinBytes);
  memory.fill(job.binOffsets, 0, reserve(0) - job.binOffsets);
  tabulateColumnShares(job);
  return job;
}

function windowRow(job: Job, y: usize): usize {
  return job.window + (y % 3) * COLOURS * job.rowBytes;
}

/** Returns false at a sample that is not finite or is past the limit. `slopes` is for `chooseNearestBins`. */
export function addImageRows(
  job: Job,
  pixels: usize,
  rows: usize,
  sampleBytes: u32,
  channels: usize,
  slopes: usize,
): bool {
  const colours: usize = channels < COLOURS ? 1 : COLOURS;
  const pixelBytes = channels * sampleBytes;
  for (let row: usize = 0; row < rows; row++) {
    const y = job.nextRow++;
    for (let colour: usize = 0; colour < colours; colour++) {
      const floats = windowRow(job, y) + colour * job.rowBytes;
      convertRow(
        pixels + row * job.width * pixelBytes + colour * sampleBytes,
        sampleBytes,
        pixelBytes,
        job.width,
        floats,
      );
      if (sampleBytes >= FLOAT32 && !isWithin(floats, floats + job.width * 4, job.limit)) return false;
    }
    if (y < 2) continue;
    findGradients(job, windowRow(job, y - 2), windowRow(job, y - 1), windowRow(job, y), colours > 1);
    if (job.bilinear) shareBetweenBins(job);
    else chooseNearestBins(job, slopes);
    castVotes(job, y - 1);
  }
  return true;
}

export function addPolarRows(job: Job, moduli: usize, angles: usize, rows: usize): bool {
  const bytes = job.width * 4;
  for (let row: usize = 0; row < rows; row++) {
    convertRow(moduli + row * bytes, FLOAT32, FLOAT32, job.width, job.votes);
    convertRow(angles + row * bytes, FLOAT32, FLOAT32, job.width, job.binOffsets);
    if (!isWithin(job.votes, job.votes + bytes, job.limit)) return false;
    if (!isWithin(job.binOffsets, job.binOffsets + bytes, f32.MAX_VALUE)) return false;
    binAngles(job);
    castVotes(job, job.nextRow++);
  }
  return true;
}

export function finish(job: Job, isUoctti: bool, dimension: usize): usize {
  flushStrip(job);
  return normalise(job, isUoctti, dimension);
}
