// Integer k-means, a step at a time; src/authoring/kmeans drives it.
import { reserve, reserveArray, reserveZeros } from "../arena";
import { get, set } from "../array";
import { distanceToWide, indexOfLeast, spreadRows, widenRow } from "../byte-rows";
import { expectQueries, findInTurn, forgetRows, newSearch, sketchSizeFor } from "../nearest/search";
import { measurePair, newPanel, setPanelRow } from "../panel";
import { assignWithBounds, scaleFor, startBounds, upperBound } from "./elkan";
import { assignByScores, reserveScores } from "./incremental";
import { assignRow, rowAt, Solver, wideCentreAt } from "./solver";

// The methods, in the order of `METHODS` in src/authoring/kmeans; 0 is Lloyd's.
const ELKAN: u32 = 1;
const INCREMENTAL: u32 = 2;
// Fewer rows than this do not repay setting up their scores.
const LEAST_ROWS_FOR_SCORES: usize = 48;

function reserveBounds(solver: Solver): void {
  const padded = solver.panel.paddedCount;
  solver.scale = scaleFor(solver.stride);
  solver.lower = reserve(<f64>solver.count * <f64>padded * 2);
  solver.upper = reserveArray<u16>(solver.count);
  solver.norms = reserveArray<u32>(solver.count);
  solver.drifts = reserveZeros<u16>(padded);
  solver.candidates = reserveArray<u32>(padded + 4);
  for (let index: usize = 0; index < solver.count; index++) {
    set<u32>(solver.norms, index, widenRow(rowAt(solver, index), solver.stride, solver.panel.pair, 1));
  }
}

function publishCentre(solver: Solver, centre: usize): void {
  const bytes = solver.centres + centre * solver.stride;
  widenRow(bytes, solver.stride, wideCentreAt(solver, centre), 1);
  setPanelRow(solver.panel, centre, bytes);
}

/** `centres` holds the start, padded like the table, and is updated in place. */
export function newSolver(
  table: usize,
  stride: usize,
  rows: usize,
  count: usize,
  centres: usize,
  k: usize,
  assignments: usize,
  totals: usize,
  method: u32,
): Solver {
  const solver = changetype<Solver>(reserveZeros<u8>(offsetof<Solver>()));
  solver.table = table;
  solver.stride = stride;
  solver.rows = rows;
  solver.count = count;
  solver.centres = centres;
  solver.k = k;
  solver.assignments = assignments;
  solver.totals = totals;
  solver.wideCentres = reserveArray<i16>(k * stride);
  solver.panel = newPanel(k, stride);
  solver.scratch = reserveArray<u32>(stride);
  memory.fill(assignments, 0xff, count * 4);
  memory.fill(totals, 0, k * (stride + 1) * 4);
  for (let centre: usize = 0; centre < k; centre++) publishCentre(solver, centre);
  if (method === ELKAN) reserveBounds(solver);
  else solver.search = newSearch<u8>(centres, k, stride, solver.panel, sketchSizeFor(k));
  if (method === INCREMENTAL && count >= LEAST_ROWS_FOR_SCORES) reserveScores(solver);
  return solver;
}

function assignBySearch(solver: Solver): u32 {
  forgetRows(solver.search);
  expectQueries(solver.search, <f64>solver.count);
  let changes: u32 = 0;
  for (let index: usize = 0; index < solver.count; index++)
    changes += assignRow(
      solver,
      index,
      findInTurn<u8>(solver.search, solver.table, solver.rows, index, solver.count, 0),
    );
  return changes;
}

/** Elkan's first pass, which needs every distance for its bounds. */
function assignByAllDistances(solver: Solver): u32 {
  const panel = solver.panel;
  let changes: u32 = 0;
  for (let index: usize = 0; index < solver.count; index++) {
    if (index % 2 === 0)
      measurePair(panel, solver.k, rowAt(solver, index), rowAt(solver, min(index + 1, solver.count - 1)));
    const distances = panel.distances + (index % 2) * panel.paddedCount * 4;
    const nearest = indexOfLeast(distances, panel.paddedCount);
    changes += assignRow(solver, index, nearest);
    startBounds(solver, index, distances, nearest);
  }
  return changes;
}

/** Gives each row to its nearest centre, and returns how many changed cluster. */
export function assign(solver: Solver): u32 {
  if (changetype<usize>(solver.scores)) return assignByScores(solver);
  if (!solver.lower) return assignBySearch(solver);
  const hasBounds = solver.hasAssigned;
  solver.hasAssigned = true;
  return hasBounds ? assignWithBounds(solver) : assignByAllDistances(solver);
}

/** ⌊sum / count⌋ of two u32, in the low bits of two doubles. The half keeps a rounded reciprocal exact. */
function meansOfTwo(sums: usize, reciprocal: v128): v128 {
  const halves = f64x2.add(f64x2.convert_low_i32x4_u(v128.load64_zero(sums)), f64x2.splat(0.5));
  return f64x2.add(f64x2.floor(f64x2.mul(halves, reciprocal)), f64x2.splat(4503599627370496));
}

/** Moves each centre to the mean that `totals` gives it, which may be the totals of several solvers. */
export function update(solver: Solver, totals: usize): void {
  const stride = solver.stride;
  const mean = solver.scratch;
  for (let centre: usize = 0; centre < solver.k; centre++) {
    const count = get<u32>(totals, solver.k * stride + centre);
    let moved: u32 = 0;
    if (count > 0) {
      const reciprocal = f64x2.splat(1 / <f64>count);
      let column: usize = 0;
      do {
        const sums = totals + (centre * stride + column) * 4;
        const words = i32x4.shuffle(
          meansOfTwo(sums, reciprocal),
          meansOfTwo(sums + 8, reciprocal),
          0,
          2,
          4,
          6,
        );
        const shorts = i16x8.narrow_i32x4_u(words, words);
        v128.store32_lane(mean + column, i8x16.narrow_i16x8_u(shorts, shorts), 0);
        column += 4;
      } while (column < stride);
      moved = distanceToWide(mean, wideCentreAt(solver, centre), stride);
    }
    if (solver.lower) set<u16>(solver.drifts, centre, moved ? upperBound(solver, moved) : 0);
    if (!moved) continue;
    memory.copy(solver.centres + centre * stride, mean, stride);
    publishCentre(solver, centre);
  }
}

/** The sum of the squared distances from the rows to their centres; exact, as the table is under 4 GiB. */
export function sumOfSquares(solver: Solver): f64 {
  let sum: u64 = 0;
  for (let index: usize = 0; index < solver.count; index++) {
    sum += distanceToWide(
      rowAt(solver, index),
      wideCentreAt(solver, get<u32>(solver.assignments, index)),
      solver.stride,
    );
  }
  return <f64>sum;
}

export { spreadRows };
