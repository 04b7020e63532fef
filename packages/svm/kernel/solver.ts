// Dual coordinate ascent for one class against the rest. It minimises ½ ‖w‖² + Σ C loss, the objective over λ.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { bestAlpha, dualTerm, HINGE, LOGISTIC, lossAt } from "./losses";
import { denseDot } from "./products";
import { addMultiple, dot, Rows, rowAt } from "./rows";

/** Rows that were set aside are looked at again after this many epochs' worth of steps, at the latest. */
const EPOCHS_PER_ROUND: f64 = 6;

@unmanaged
class Solver {
  rows: Rows;
  /** Per row: its i32 label, its f64 cost and its f64 dual variable. */
  labels: usize;
  costs: usize;
  alphas: usize;
  positive: i32;
  loss: u32;
  /** f32, padded like a row. */
  weights: usize;
  biasMultiplier: f64;
  biasWeight: f64;
  /** The u32 rows that are not set aside. */
  active: usize;
  activeCount: usize;
  /** A row at a bound is set aside if its margin presses it there by more than this. */
  slack: f64;
  /** The dual objective, and the duality gap as last measured. */
  dual: f64;
  gap: f64;
  objective: f64;
  steps: f64;
  randomState: u32;
}

export function newSolver(
  rows: Rows,
  labels: usize,
  costs: usize,
  positive: i32,
  loss: u32,
  biasMultiplier: f64,
  seed: u32,
): Solver {
  const solver = changetype<Solver>(reserveZeros<u8>(offsetof<Solver>()));
  solver.rows = rows;
  solver.labels = labels;
  solver.costs = costs;
  solver.alphas = reserveZeros<f64>(rows.count);
  solver.positive = positive;
  solver.loss = loss;
  solver.weights = reserveZeros<f32>(rows.paddedCols);
  solver.biasMultiplier = biasMultiplier;
  solver.active = reserveArray<u32>(rows.count);
  solver.slack = Infinity;
  solver.randomState = seed;
  for (let index: usize = 0; index < rows.count; index++)
    if (get<f64>(costs, index) > 0) set<u32>(solver.active, solver.activeCount++, index);
  return solver;
}

function shuffleActive(solver: Solver): void {
  const active = solver.active;
  let state = solver.randomState;
  for (let count = solver.activeCount; count > 1; count--) {
    state = state * 1664525 + 1013904223;
    const other = <usize>((<u64>state * <u64>count) >> 32);
    const last = get<u32>(active, count - 1);
    set<u32>(active, count - 1, get<u32>(active, other));
    set<u32>(active, other, last);
  }
  solver.randomState = state;
}

function signOf(solver: Solver, index: usize): f64 {
  return get<i32>(solver.labels, index) === solver.positive ? 1 : -1;
}

function marginOf(solver: Solver, index: usize): f64 {
  const product = <f64>dot(solver.rows, rowAt(solver.rows, index), solver.weights);
  return signOf(solver, index) * (product + biasOf(solver));
}

function isSettled(solver: Solver, alpha: f64, cost: f64, margin: f64): bool {
  if (solver.loss === LOGISTIC) return false;
  if (alpha === 0) return margin - 1 > solver.slack;
  return solver.loss === HINGE && alpha === cost && 1 - margin > solver.slack;
}

/** Steps once in each active row. Returns the sum of their duality gaps, each as it was before its step. */
function sweep(solver: Solver): f64 {
  const loss = solver.loss;
  const multiplier = solver.biasMultiplier;
  const count = solver.activeCount;
  let kept: usize = 0;
  let gap: f64 = 0;
  let largestPull: f64 = 0;
  shuffleActive(solver);
  for (let place: usize = 0; place < count; place++) {
    const index = get<u32>(solver.active, place);
    const alpha = get<f64>(solver.alphas, index);
    const cost = get<f64>(solver.costs, index);
    const margin = marginOf(solver, index);
    if (isSettled(solver, alpha, cost, margin)) continue;
    set<u32>(solver.active, kept++, index);
    const row = rowAt(solver.rows, index);
    const curvature = <f64>row.squaredLength + multiplier * multiplier;
    const best = bestAlpha(loss, alpha, cost, margin, curvature);
    const change = best - alpha;
    if (change === 0) continue;
    const term = dualTerm(loss, alpha, cost);
    gap += cost * lossAt(loss, margin) - term + alpha * margin;
    solver.dual += dualTerm(loss, best, cost) - term - change * (margin + (change * curvature) / 2);
    if (abs(change) * curvature > largestPull) largestPull = abs(change) * curvature;
    set<f64>(solver.alphas, index, best);
    const signed = change * signOf(solver, index);
    addMultiple(solver.rows, row, <f32>signed, solver.weights);
    solver.biasWeight += signed * multiplier;
  }
  solver.activeCount = kept;
  solver.slack = largestPull;
  solver.steps += <f64>count;
  return gap;
}

/** Measures both objectives over all rows, and takes back those that are no longer settled. */
function review(solver: Solver): void {
  const rows = solver.rows;
  const squares = <f64>denseDot<f32>(solver.weights, rows.paddedCols, solver.weights);
  let objective = (squares + solver.biasWeight * solver.biasWeight) / 2;
  let dual = -objective;
  solver.activeCount = 0;
  for (let index: usize = 0; index < rows.count; index++) {
    const cost = get<f64>(solver.costs, index);
    if (cost === 0) continue;
    const alpha = get<f64>(solver.alphas, index);
    const margin = marginOf(solver, index);
    objective += cost * lossAt(solver.loss, margin);
    dual += dualTerm(solver.loss, alpha, cost);
    if (!isSettled(solver, alpha, cost, margin)) set<u32>(solver.active, solver.activeCount++, index);
  }
  solver.objective = objective;
  solver.dual = dual;
  solver.gap = objective - dual;
}

/** One round: sweeps until the active rows seem within `tolerance`, or for some epochs, and then a review. */
export function improve(solver: Solver, tolerance: f64, maxEpochs: f64): void {
  const lastStep = min(maxEpochs, epochsOf(solver) + EPOCHS_PER_ROUND) * <f64>solver.rows.count;
  // A review is as dear as a sweep of all rows, so few active rows are worth taking further than they must go.
  let gap: f64;
  do gap = sweep(solver);
  while (
    gap > tolerance * solver.dual * (solver.activeCount * 2 < solver.rows.count ? 0.5 : 2) &&
    solver.steps < lastStep
  );
  review(solver);
  solver.steps += <f64>solver.rows.count;
}

export function epochsOf(solver: Solver): f64 {
  return solver.steps / <f64>solver.rows.count;
}

/** As a part of the objective. */
export function dualityGap(solver: Solver): f64 {
  return solver.gap / solver.objective;
}

export function objectiveOf(solver: Solver): f64 {
  return solver.objective;
}

export function weightsOf(solver: Solver): usize {
  return solver.weights;
}

export function biasOf(solver: Solver): f64 {
  return solver.biasWeight * solver.biasMultiplier;
}
