// The sample types that `addImageRows` reads.
export const UINT8: u32 = 1;
export const UINT16: u32 = 2;
export const FLOAT32: u32 = 4;

/** One image on its way through. Sizes are as stored, so a transposed picture has them swapped. */
@unmanaged
export class Job {
  width: usize;
  height: usize;
  cellSize: usize;
  orientations: usize;
  bilinear: bool;
  transposed: bool;
  cellsAcross: usize;
  cellsDown: usize;
  /** Bins wrap here: 2n, or n for an undirected field. The strip has one more bin, which folds into bin 0. */
  period: usize;
  /** The largest sample whose sums cannot overflow. */
  limit: f32;
  nextRow: usize;

  /** Bytes in a row of f32, padded for vectors. */
  rowBytes: usize;
  /** The last three image rows as f32, or as i16 for 8-bit images: [row mod 3][channel][x]. */
  window: usize;
  /** Per pixel of a row: its bin's byte offset in the strip, its vote, and the next bin's share. Gradients come first. */
  binOffsets: usize;
  votes: usize;
  nextVotes: usize;
  /** Per position in a cell: the shares of the cells to the left and right, as (left, left, right, right). */
  columnShares: usize;

  /**
   * Votes for one row of cell corners, [bin][corner], each a vector with the shares of the four cells that
   * meet there: up-left, down-left, up-right, down-right.
   */
  strip: usize;
  stripBinBytes: usize;
  cornerRow: usize;

  /** f32 [cell row + 1][bin][cell], with a spare row at each end for the shares that fall outside. */
  cells: usize;
  /** `cells` is a window on those rows: it starts at this one, and has room for this many. */
  firstCellRow: usize;
  heldCellRows: usize;
  cellBinBytes: usize;
}

export function cellRowAt(job: Job, paddedRow: usize): usize {
  return job.cells + (paddedRow - job.firstCellRow) * job.orientations * 2 * job.cellBinBytes;
}
