// `segmentImage` clusters a sample of the pixels, labels every row once, and merges the pieces that result.
import { get, set } from "@vl/core/kernel/array";
import { assignOnlyRow } from "../assign";
import { Clustering, centreOf, imageRow } from "../clustering";
import { accumulateRow, convertRow } from "../colours";
import { Regions, regionOf } from "../merge";
import { addRow, firstRun, nextRun, Pieces, paintRun } from "../pieces";

export { newClustering, seedClusters } from "../clustering";
export { mergePieces } from "../merge";
export { newPieces } from "../pieces";
export { clusterOnce } from "../rounds";

/** Takes every `step`th pixel of a row of bytes, from the middle of the first step on. It overwrites the row. */
export function sampleRow(address: usize, y: usize, pixels: usize, channels: usize, step: usize): void {
  const job = changetype<Clustering>(address);
  const first = pixels + (step >> 1) * channels;
  // Each copy spills into pixels that have been passed, or are left out.
  for (let x: usize = 0; step > 1 && x < job.width; x++) {
    const pixel = load<u32>(first + x * step * channels);
    if (channels > 2) store<u32>(pixels + x * channels, pixel);
    else store<u8>(pixels + x * channels, pixel);
  }
  convertRow(pixels, channels, job.width, imageRow(job, y), job.stride);
}

/** Gives the clustering of the whole image the centres of the sample's. */
export function enlargeCentres(sampled: usize, whole: usize, step: usize): void {
  const job = changetype<Clustering>(whole);
  const clusters = job.columns * job.rows;
  memory.copy(job.centres, changetype<Clustering>(sampled).centres, clusters * job.centreBytes);
  for (let cluster: usize = 0; cluster < clusters; cluster++) {
    const centre = centreOf(job, cluster);
    const position = f32x4.mul(v128.load64_zero(centre), f32x4.splat(<f32>step));
    v128.store64_lane(centre, f32x4.add(position, f32x4.splat(<f32>(step >> 1))), 0);
  }
}

/** Labels the next row of bytes, and adds it to the pieces. `totals` needs a vector for each pixel, and five more. */
export function labelRow(whole: usize, pieces: usize, pixels: usize, channels: usize, totals: usize): void {
  const job = changetype<Clustering>(whole);
  const y = changetype<Pieces>(pieces).height;
  let blockRow = <usize>((<f64>y * <f64>(job.rows - 2)) / <f64>get<u32>(job.blockYs, job.rows - 1));
  while (get<usize>(job.blockYs, blockRow + 1) <= y) blockRow++;
  convertRow(pixels, channels, job.width, job.image, job.stride);
  assignOnlyRow(job, blockRow, y);
  accumulateRow(job.image, job.stride, job.width, totals);
  addRow(changetype<Pieces>(pieces), job.labels, totals);
}

/** Writes rows of labels, with up to seven too many. Ask for them in order. Returns the number of labels so far. */
export function paintRows(address: usize, merged: usize, from: usize, to: usize, target: usize): u32 {
  const pieces = changetype<Pieces>(address);
  const regions = changetype<Regions>(merged);
  const width = pieces.width;
  for (let y = from; y < to; y++) {
    for (let run = firstRun(pieces, y), x: u32 = 0; x < width; x = run.end, run = nextRun(run)) {
      const region = regionOf(regions.parents, run.label);
      if (get<u32>(regions.labels, region) === 0) set<u32>(regions.labels, region, ++regions.labelled);
      paintRun(target + (y - from) * width * 4, x, run.end, get<u32>(regions.labels, region) - 1);
    }
  }
  return regions.labelled;
}
