// VLFeat's SLIC, on the samples as given.
import { get, set } from "@vl/core/kernel/array";
import { Clustering, imageRow } from "../clustering";
import { addRow, firstRun, newPieces, nextRun, Pieces, paintRun, Run, rootOf, UNLABELLED } from "../pieces";

export { newClustering, seedClusters } from "../clustering";
export { clusterOnce } from "../rounds";

/** Takes a row of interleaved f32. Returns false if one is NaN or beyond ±`limit`. */
export function putRow(address: usize, y: usize, samples: usize, limit: f32): bool {
  const job = changetype<Clustering>(address);
  const channels = job.channels;
  const width = job.width;
  let faults = 0;
  for (let channel: usize = 0; channel < channels; channel++) {
    const row = imageRow(job, y) + channel * job.stride;
    for (let x: usize = 0; x < width; x++) {
      const sample = get<f32>(samples, x * channels + channel);
      faults |= i32(!(abs(sample) <= limit));
      set<f32>(row, x, sample);
    }
  }
  return faults === 0;
}

/** The number of a cluster without the ring of dummies. */
function tileOf(job: Clustering, label: u32): u32 {
  return (label / job.columns - 1) * (job.columns - 2) + (label % job.columns) - 1;
}

/** The run of the same row that has the pixel at `x`, which is `run` or a later one. */
function runAt(run: Run, x: u32): Run {
  let found = run;
  while (found.end <= x) found = nextRun(found);
  return found;
}

/** Gives each piece smaller than `leastArea` the label of an earlier one. Returns all the labels, as packed u32. */
export function mergeSmallPieces(address: usize, leastArea: f64): usize {
  const job = changetype<Clustering>(address);
  const width = job.width;
  const pieces = changetype<Pieces>(newPieces(width, job.height));
  for (let y: usize = 0; y < job.height; y++) addRow(pieces, job.labels + y * job.stride, 0);
  let below = firstRun(pieces, min<usize>(1, job.height - 1));
  for (let y: usize = 0; y < job.height; y++) {
    const labels = job.labels + y * width * 4;
    for (let run = firstRun(pieces, y), x: u32 = 0; x < width; x = run.end, run = nextRun(run)) {
      const piece = rootOf(run.piece);
      if (piece.label === UNLABELLED) {
        if (<f64>piece.area >= leastArea || (x | y) === 0) piece.label = tileOf(job, run.label);
        else if (y > 0) piece.label = get<i32>(labels - width * 4, x);
        else {
          below = runAt(below, x);
          const labelBelow = rootOf(below.piece).label;
          piece.label = labelBelow === UNLABELLED ? get<i32>(labels, x - 1) : labelBelow;
        }
      }
      paintRun(labels, x, run.end, piece.label);
    }
  }
  return job.labels;
}
