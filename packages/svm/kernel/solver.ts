// Dual coordinate ascent for one class against the rest. It minimises ½ ‖w‖² + Σ C loss, the objective over λ.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { bestAlpha, dualTerm, HINGE, LOGISTIC, lossAt } from "./losses";
import { denseDot } from "./products";
import { addMultiple, dot, Rows, rowAt } from "./rows";

@unmanaged
export class Solver {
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
  /** A byte for each row: 0 if it is set aside. */
  isActive: usize;
  activeCount: usize;
  /** A row at a bound is set aside if its margin presses it there by more than this. */
  slack: f64;
  /** The dual objective now, and the primal one at the last review. */
  dual: f64;
  objective: f64;
  /** Rows visited so far, and the number at which this round ends. */
  steps: f64;
  lastStep: f64;
  /** Summed over the present sweep: the rows' duality gaps, each as it was before its step. */
  sweepGap: f64;
  largestPull: f64;
  wantsSweep: bool;
}

export function newSolver(
  rows: Rows,
  labels: usize,
  costs: usize,
  positive: i32,
  loss: u32,
  biasMultiplier: f64,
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
  solver.isActive = reserveArray<u8>(rows.count);
  solver.slack = Infinity;
  for (let index: usize = 0; index < rows.count; index++)
    setActive(solver, index, get<f64>(costs, index) > 0);
  return solver;
}

function setActive(solver: Solver, index: usize, isActive: bool): void {
  set<u8>(solver.isActive, index, <u8>isActive);
  solver.activeCount += <usize>isActive;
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

/** Takes the best step in one active row, or sets it aside. */
export function step(solver: Solver, index: usize): void {
  const loss = solver.loss;
  const multiplier = solver.biasMultiplier;
  const alpha = get<f64>(solver.alphas, index);
  const cost = get<f64>(solver.costs, index);
  const margin = marginOf(solver, index);
  solver.steps++;
  if (isSettled(solver, alpha, cost, margin)) {
    set<u8>(solver.isActive, index, 0);
    solver.activeCount--;
    return;
  }
  const row = rowAt(solver.rows, index);
  const curvature = <f64>row.squaredLength + multiplier * multiplier;
  const best = bestAlpha(loss, alpha, cost, margin, curvature);
  const change = best - alpha;
  if (change === 0) return;
  const term = dualTerm(loss, alpha, cost);
  solver.sweepGap += cost * lossAt(loss, margin) - term + alpha * margin;
  solver.dual += dualTerm(loss, best, cost) - term - change * (margin + (change * curvature) / 2);
  if (abs(change) * curvature > solver.largestPull) solver.largestPull = abs(change) * curvature;
  set<f64>(solver.alphas, index, best);
  const signed = change * signOf(solver, index);
  addMultiple(solver.rows, row, <f32>signed, solver.weights);
  solver.biasWeight += signed * multiplier;
}

/** Decides whether the active rows seem near enough their best for a review. */
export function endSweep(solver: Solver, tolerance: f64): void {
  // A sweep's gap runs high, but with few active rows another sweep is far cheaper than a review in vain.
  const allowed = tolerance * solver.dual * (solver.activeCount * 4 < solver.rows.count ? 0.5 : 1.5);
  solver.wantsSweep = solver.sweepGap > allowed && solver.steps < solver.lastStep;
  solver.slack = solver.largestPull;
  solver.sweepGap = 0;
  solver.largestPull = 0;
}

/** A review measures both objectives over all rows, and takes back those that are no longer settled. */
export function beginReview(solver: Solver): void {
  const squares = <f64>denseDot<f32>(solver.weights, solver.rows.paddedCols, solver.weights);
  solver.objective = (squares + solver.biasWeight * solver.biasWeight) / 2;
  solver.dual = -solver.objective;
  solver.activeCount = 0;
  solver.steps += <f64>solver.rows.count;
}

export function review(solver: Solver, index: usize): void {
  const cost = get<f64>(solver.costs, index);
  if (cost === 0) return;
  const alpha = get<f64>(solver.alphas, index);
  const margin = marginOf(solver, index);
  solver.objective += cost * lossAt(solver.loss, margin);
  solver.dual += dualTerm(solver.loss, alpha, cost);
  setActive(solver, index, !isSettled(solver, alpha, cost, margin));
}

export function epochsOf(solver: Solver): f64 {
  return solver.steps / <f64>solver.rows.count;
}

/** After a review, as a part of the objective. */
export function dualityGap(solver: Solver): f64 {
  return 1 - solver.dual / solver.objective;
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
