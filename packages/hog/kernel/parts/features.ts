// The image streams through in bands of rows: `begin`, then `addImageRows` or `addPolarRows` in turn with
// `takeRows`. Nothing in the kernel grows with its height.
import { binAngles, chooseNearestBins, findGradients, shareBetweenBins } from "../bins";
import { chooseBinsOfPairs, MOST_BYTE_ORIENTATIONS } from "../byte-bins";
import { COLOURS, windowRow } from "../job";
import { FLOAT32, Job, UINT8 } from "../layout";
import { convertRow, isWithin, splitColours, widenGrey } from "../samples";
import { findShortGradients, pairsToFloats } from "../short-gradients";
import { castVotes } from "../votes";

export { begin, takeRows } from "../job";

/** Returns false at a sample that is not finite or is past the limit. `slopes` and `normals` are the bin edges. */
export function addImageRows(
  job: Job,
  pixels: usize,
  rows: usize,
  sampleBytes: u32,
  channels: usize,
  slopes: usize,
  normals: usize,
): bool {
  const colours: usize = channels < COLOURS ? 1 : COLOURS;
  // The squares of such gradients fit a float exactly, so integers give the same result.
  const asShorts = sampleBytes === UINT8 && channels !== 2;
  const binsPairs = asShorts && !job.bilinear && job.orientations <= MOST_BYTE_ORIENTATIONS;
  const pixelBytes = channels * sampleBytes;
  for (let row: usize = 0; row < rows; row++) {
    const y = job.nextRow++;
    const source = pixels + row * job.width * pixelBytes;
    const below = windowRow(job, y);
    if (asShorts && colours > 1) splitColours(source, pixelBytes, job.width, below, job.rowBytes);
    else if (asShorts) widenGrey(source, job.width, below);
    for (let colour: usize = 0; colour < colours && !asShorts; colour++) {
      const floats = below + colour * job.rowBytes;
      convertRow(source + colour * sampleBytes, sampleBytes, pixelBytes, job.width, floats);
      if (sampleBytes >= FLOAT32 && !isWithin(floats, floats + job.width * 4, job.limit)) return false;
    }
    if (y < 2) continue;
    const above = windowRow(job, y - 2);
    if (asShorts) findShortGradients(job, above, windowRow(job, y - 1), below, colours > 1, 1);
    else findGradients(job, above, windowRow(job, y - 1), below, colours > 1);
    if (asShorts && !binsPairs) pairsToFloats(job);
    if (binsPairs) chooseBinsOfPairs(job, normals);
    else if (job.bilinear) shareBetweenBins(job);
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
