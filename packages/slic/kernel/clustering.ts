// The clusters lie on a grid of tiles, with a ring of dummies around it whose colour is infinitely far away.
// A label is a place in that ringed grid. A block is the rectangle between four seeds, whose pixels all choose
// among the same four clusters: block (i, j) has those at (i, j) to (i + 1, j + 1) of the ringed grid.
import { reserve, reserveZeroBytes } from "@vl/core/kernel/arena";
import { get, roundUp, set } from "@vl/core/kernel/array";

/** A centre is f32: x, y and then its colour. */
export const COLOUR: usize = 8;
/** A tally is f64: the sums of x and of y over a cluster's pixels, and their number. */
export const TALLY_BYTES: usize = 32;

@unmanaged
export class Clustering {
  width: usize;
  height: usize;
  channels: usize;
  /** The bytes of one row of one channel, or of labels or distances. */
  stride: usize;
  /** f32 [y][channel][x]. */
  image: usize;
  /** u32 and f32 for each pixel. */
  labels: usize;
  distances: usize;
  /** The ringed grid's size. */
  columns: usize;
  rows: usize;
  /** u32: where each block starts, and where the last one ends. */
  blockXs: usize;
  blockYs: usize;
  /** The weight of a squared distance in pixels. */
  factor: f32;
  centres: usize;
  centreBytes: usize;
  /** u8 for each cluster: whether its centre has changed since it last competed. */
  hasMoved: usize;
  tallies: usize;
  /** f32 [channel][column][2]: the colour sums of the clusters above and below the current row of blocks. */
  sums: usize;
  /** The sum of this round's distances, and the number of pixels that it has relabelled. */
  energy: f32;
  changes: usize;
}

/** `held` is the number of the image's rows that it has memory for. */
export function newClustering(
  width: usize,
  held: usize,
  channels: usize,
  tileColumns: usize,
  tileRows: usize,
  blockXs: usize,
  blockYs: usize,
  factor: f32,
): usize {
  const job = changetype<Clustering>(reserve(offsetof<Clustering>()));
  job.width = width;
  job.height = held;
  job.channels = channels;
  job.stride = roundUp(width, 4) * 4 + 16;
  job.columns = tileColumns + 2;
  job.rows = tileRows + 2;
  job.blockXs = blockXs;
  job.blockYs = blockYs;
  job.factor = factor;
  job.centreBytes = COLOUR + channels * 4;
  const planeBytes = <f64>job.stride * <f64>held;
  const clusters = <f64>job.columns * <f64>job.rows;
  job.image = reserveZeroBytes(planeBytes * <f64>channels);
  job.labels = reserveZeroBytes(planeBytes);
  job.distances = reserve(planeBytes);
  job.centres = reserveZeroBytes(clusters * <f64>job.centreBytes);
  job.hasMoved = reserveZeroBytes(clusters);
  job.tallies = reserveZeroBytes(clusters * <f64>TALLY_BYTES);
  job.sums = reserveZeroBytes(<f64>(channels + 2) * <f64>(job.columns + 1) * 8);
  for (let cluster: usize = 0; cluster < job.columns * job.rows; cluster++)
    store<f32>(centreOf(job, cluster), Infinity, COLOUR);
  return changetype<usize>(job);
}

export function centreOf(job: Clustering, cluster: usize): usize {
  return job.centres + cluster * job.centreBytes;
}

export function imageRow(job: Clustering, y: usize): usize {
  return job.image + y * job.channels * job.stride;
}

function edgeStrength(job: Clustering, x: usize, y: usize): f32 {
  if (x === 0 || y === 0 || x + 1 === job.width || y + 1 === job.height) return 0;
  const rowBytes = job.channels * job.stride;
  let strength: f32 = 0;
  for (let channel: usize = 0; channel < job.channels; channel++) {
    const at = imageRow(job, y) + channel * job.stride + x * 4;
    const across = load<f32>(at + 4) - load<f32>(at - 4);
    const down = load<f32>(at + rowBytes) - load<f32>(at - rowBytes);
    strength += across * across + down * down;
  }
  return strength;
}

/** Starts a cluster on the smoothest pixel beside its seed. */
function seedCluster(job: Clustering, cluster: usize, seedX: i32, seedY: i32): void {
  const centre = centreOf(job, cluster);
  let least: f32 = Infinity;
  for (let y = max(seedY - 1, 0); y < min(seedY + 2, <i32>job.height); y++) {
    for (let x = max(seedX - 1, 0); x < min(seedX + 2, <i32>job.width); x++) {
      const strength = edgeStrength(job, x, y);
      if (strength >= least) continue;
      least = strength;
      store<f32>(centre, <f32>x);
      store<f32>(centre, <f32>y, 4);
      for (let channel: usize = 0; channel < job.channels; channel++)
        set<f32>(centre + COLOUR, channel, get<f32>(imageRow(job, y) + channel * job.stride, x));
    }
  }
  set<u8>(job.hasMoved, cluster, 1);
}

/** Call it once the image is in place. */
export function seedClusters(address: usize): void {
  const job = changetype<Clustering>(address);
  for (let row: usize = 1; row + 1 < job.rows; row++) {
    const y = min(get<usize>(job.blockYs, row), job.height - 1);
    for (let column: usize = 1; column + 1 < job.columns; column++)
      seedCluster(
        job,
        row * job.columns + column,
        <i32>min(get<usize>(job.blockXs, column), job.width - 1),
        <i32>y,
      );
  }
}
