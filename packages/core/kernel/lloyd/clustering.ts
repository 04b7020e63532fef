// The state of Lloyd's method on f32 or f64. Rows and centres are padded with zeros to `stride` bytes.
import { get } from "../array";

@unmanaged
export class Clustering {
  rows: usize;
  count: usize;
  cols: usize;
  stride: usize;
  k: usize;
  isDouble: bool;
  isL1: bool;
  centres: usize;
  /** u32: the centre in each slot of the panel, and the group of each centre. */
  slots: usize;
  homes: usize;
  /** The centres at the pass before, by slot: as rows, and as a panel. */
  earlier: usize;
  panel: usize;
  /** For each row, its centre (u32) and its distance from that. */
  assignments: usize;
  distances: usize;
  /** Consecutive tiles of centres form a group. */
  groups: usize;
  tilesPerGroup: usize;
  /** [group][row]: no centre of the group is nearer than this, in units that obey the triangle inequality. */
  bounds: usize;
  /** The rows of `bounds`: `count`, rounded up to a multiple of 64. */
  paddedCount: usize;
  /** For each group, the farthest that one of its centres has moved. */
  drifts: usize;
}

/** A distance as VLFeat sums it: in index order, in the data's own type. */
export function exactDistance<T extends number>(a: usize, b: usize, cols: usize, isL1: bool): T {
  let sum = <T>0;
  for (let col: usize = 0; col < cols; col++) {
    const gap = <T>(get<T>(a, col) - get<T>(b, col));
    sum = <T>(sum + (isL1 ? abs<T>(gap) : <T>(gap * gap)));
  }
  return sum;
}

/** More than the relative error of a distance. */
export function slackOf<T>(cols: usize): f64 {
  return <f64>(cols + 8) * (sizeof<T>() === 4 ? <f64>f32.EPSILON : f64.EPSILON);
}
