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
  /** One row of bytes. */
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

function addToCluster(solver: Solver, cluster: usize, row: usize, sign: i32): void {
  const stride = solver.stride;
  const signs = i16x8.splat(<i16>sign);
  let sums = solver.totals + cluster * stride * 4;
  let column: usize = 0;
  do {
    const values = i16x8.mul(v128.load8x8_u(row + column), signs);
    v128.store(sums, i32x4.add(v128.load(sums), i32x4.extend_low_i16x8_s(values)));
    v128.store(sums, i32x4.add(v128.load(sums, 16), i32x4.extend_high_i16x8_s(values)), 16);
    sums += 32;
    column += 8;
  } while (column < stride);
  bump<i32>(solver.totals, solver.k * stride + cluster, sign);
}

/** Puts a row into a cluster. Returns 1 if that is a change. */
export function assignRow(solver: Solver, index: usize, cluster: u32): u32 {
  const before = get<u32>(solver.assignments, index);
  if (before === cluster) return 0;
  if (before !== UNASSIGNED) addToCluster(solver, before, rowAt(solver, index), -1);
  addToCluster(solver, cluster, rowAt(solver, index), 1);
  set<u32>(solver.assignments, index, cluster);
  return 1;
}
