/**
 * One image. A "row" holds, for each pixel and `binX` more on both sides, its f32 shares of the directions,
 * padded to a multiple of 8. Rows are made on demand and kept in rings.
 */
@unmanaged
export class Job {
  image: usize;
  width: usize;
  height: usize;
  cellsX: usize;
  cellsY: usize;
  directions: usize;
  binX: usize;
  binY: usize;
  /** f32 [cellsY][2 binY − 1]: the weights down each row of cells. With `isShared`, one triangle for all. */
  tapsY: usize;
  /** f32 [cellsY][cellsX][tapCount]: the weights across each cell. With `isShared`, one factor per cell. */
  cellTaps: usize;
  tapCount: usize;
  /** With `isShared`: the triangle across. */
  tapsX: usize;
  /** Whether whole rows are filtered both ways and shared between descriptors, which the flat window allows. */
  isShared: bool;

  pixelBytes: usize;
  rowBytes: usize;
  /** One row of the gradient. */
  lengths: usize;
  turns: usize;
  /** Rings of rows, and the i32 image row that each of their slots holds. */
  planeRing: usize;
  planeTags: usize;
  filteredRing: usize;
  filteredTags: usize;
  ringRows: usize;
  /** A row filtered down but not yet across. */
  spareRow: usize;
  /** The addresses that a filter reads, and the filtered row of each row of cells. */
  pointers: usize;
  cellRows: usize;
  /** The histograms of four descriptors, `histogramBytes` apart. */
  histograms: usize;
  histogramBytes: usize;
}

/** Pixel 0 of a ring's slot. */
export function slotRow(job: Job, ring: usize, slot: usize): usize {
  return ring + slot * job.rowBytes + job.binX * job.pixelBytes;
}
