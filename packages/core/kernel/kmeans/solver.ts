// The state of k-means on some rows of a table, and the sums that follow each change of cluster.
import { bump, get, set } from "../array";
import { Search } from "../nearest/search";
import { Panel } from "../panel";

export const UNASSIGNED: u32 = 0xffffffff;

/** The state of the incremental method. */
@unmanaged
export class Scores {
  /** The rows again, as columns.ts lays them out. */
  columns: usize;
  /** i32 [block of 32][centre][row]. */
  scores: usize;
  /** The centres that the scores are for, as i16, and their i32 squared lengths. */
  centres: usize;
  norms: usize;
  /** A `Change` for each centre, and their steps. */
  changes: usize;
  steps: usize;
}

@unmanaged
export class Solver {
  /** The table, and the u32 indices of the `count` rows to cluster. */
  table: usize;
  rows: usize;
  count: usize;
  stride: usize;
  k: usize;
  /** u32 per row: its cluster. */
  assignments: usize;
  /** u32 [k][stride] sums of each cluster's rows, then [k] counts. */
  totals: usize;
  /** The centres: as bytes, [k][stride]; as i16 in the same order; and as a panel. */
  centres: usize;
  wideCentres: usize;
  panel: Panel;
  /** Among the centres; 0 with Elkan's method. */
  search: Search;
  /** Room for one row of u32. */
  scratch: usize;
  hasAssigned: bool;
  /** For the incremental method only; 0 without. */
  scores: Scores;

  // For Elkan's method only, which `lower` is 0 without. Bounds are u16 in units of 1 / `scale`.
  scale: f32;
  /** [count][panel.paddedCount]: at most the distance to each centre but the row's own. */
  lower: usize;
  /** Per row: at least the distance to its centre. */
  upper: usize;
  /** u32 per row: its squared length. */
  norms: usize;
  /** Per centre: at least how far the last update moved it. */
  drifts: usize;
  /** u32: the centres that a row's bounds do not rule out. */
  candidates: usize;
}

export function rowAt(solver: Solver, index: usize): usize {
  return solver.table + get<u32>(solver.rows, index) * solver.stride;
}

export function wideCentreAt(solver: Solver, centre: usize): usize {
  return solver.wideCentres + centre * solver.stride * 2;
}

/** Puts a row into a cluster. Returns 1 if that is a change. */
export function assignRow(solver: Solver, index: usize, cluster: u32): u32 {
  const before = get<u32>(solver.assignments, index);
  if (before === cluster) return 0;
  set<u32>(solver.assignments, index, cluster);
  const stride = solver.stride;
  const counts = solver.totals + solver.k * stride * 4;
  bump<i32>(counts, cluster, 1);
  let gaining = solver.totals + cluster * stride * 4;
  let losing = solver.scratch;
  if (before !== UNASSIGNED) {
    bump<i32>(counts, before, -1);
    losing = solver.totals + before * stride * 4;
  }
  let at = rowAt(solver, index);
  const end = at + stride;
  do {
    const values = v128.load8x8_u(at);
    const low = i32x4.extend_low_i16x8_u(values);
    const high = i32x4.extend_high_i16x8_u(values);
    v128.store(gaining, i32x4.add(v128.load(gaining), low));
    v128.store(gaining, i32x4.add(v128.load(gaining, 16), high), 16);
    v128.store(losing, i32x4.sub(v128.load(losing), low));
    v128.store(losing, i32x4.sub(v128.load(losing, 16), high), 16);
    gaining += 32;
    losing += 32;
    at += 8;
  } while (at < end);
  return 1;
}
