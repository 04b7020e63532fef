// Training, on whichever thread holds the kernel.
import type { Matrix, Random, RandomState } from "@vl/core";
import { allocateCopy, paddedRowBytes } from "@vl/core/authoring";
import {
  bestRun,
  type Floats,
  floatsOf,
  floatTypeFor,
  Lloyd,
  putVectors,
  type Runs,
  type Vectors,
} from "@vl/core/authoring/dense";
import type { TrainKernelArena } from "./generated/kernel";
import { SPARE_ROWS } from "./mixture";
import { LEAST_PRIOR } from "./model";
import { type Expectation, expect, maximise, type Split, sumAssigned, type Table } from "./steps";
import type { GmmModel, GmmResult } from "./types";

export interface Problem extends Runs {
  vectors: Vectors;
  k: number;
  init: "kmeans" | "random" | GmmModel;
  floors: Float64Array;
}

const TOLERANCE = 1e-5;
const KMEANS_UPDATES = 5;
const KMEANS_TOLERANCE = 1e-4;
// A mode with less than this share of an even one's rows is revived, from this update on.
const STARVED_SHARE = 0.01;
const FIRST_REVIVAL = 2;

function variancesOf({ data, rows, cols }: Vectors): Float64Array {
  const means = new Float64Array(cols);
  const squares = new Float64Array(cols);
  for (let at = 0; at < data.length; at += cols)
    for (let col = 0; col < cols; col++) means[col] += data[at + col] / rows;
  for (let at = 0; at < data.length; at += cols)
    for (let col = 0; col < cols; col++) squares[col] += (data[at + col] - means[col]) ** 2;
  return squares.map((sum) => sum / Math.max(1, rows - 1));
}

/** A model in the data's type, whose variances are raised to their floors. */
function floored(
  { Type }: Table,
  means: Matrix<Floats>,
  varianceAt: (at: number) => number,
  priors: ArrayLike<number>,
  floors: Float64Array,
): GmmModel {
  const { rows, cols } = means;
  const variances = new Type(rows * cols).map((_, at) => Math.max(floors[at % cols], varianceAt(at)));
  return {
    means: { data: allocateCopy(Type, floatsOf(Type, means.data)), rows, cols },
    variances: { data: allocateCopy(Type, variances), rows, cols },
    priors: allocateCopy(Type, floatsOf(Type, priors)),
  };
}

function startOf(table: Table, { k, init, floors }: Problem, random: Random): GmmModel {
  if (typeof init === "object")
    return floored(table, init.means, (at) => init.variances.data[at], init.priors, floors);
  const evenPriors = new Float64Array(k).fill(1 / k);
  const lloyd = new Lloyd(table, k, "l2", init === "random");
  let start: GmmModel;
  if (init === "random") {
    const variances = variancesOf(table.vectors);
    lloyd.startSpread(random);
    start = floored(table, lloyd.takeCentres(), (at) => variances[at % variances.length], evenPriors, floors);
  } else {
    lloyd.startFromData(random);
    lloyd.refine(KMEANS_UPDATES, KMEANS_TOLERANCE, random);
    const centres = floored(table, lloyd.takeCentres(), () => 1, evenPriors, floors);
    start = maximise(table, sumAssigned(table, centres, lloyd.assignments), floors);
  }
  table.arena.release(lloyd.centres);
  return start;
}

/** The mode that adds most to the entropy. */
function donorIn({ variances: { data, cols }, priors }: GmmModel): number {
  const shares = Array.from(priors, (prior, mode) => {
    const variances = data.subarray(mode * cols, (mode + 1) * cols) as Float64Array;
    const entropy = variances.reduce(
      (sum, variance) => sum + Math.log(2 * Math.PI * Math.E * variance) / 2,
      0,
    );
    return prior < LEAST_PRIOR ? -Infinity : prior * (entropy - Math.log(prior));
  });
  return shares.reduce((best, share, mode) => (share > shares[best] ? mode : best), 0);
}

function splitFor(revived: number, model: GmmModel): Split {
  const { cols } = model.means;
  const donor = donorIn(model);
  const variances = model.variances.data.subarray(donor * cols, (donor + 1) * cols) as Float64Array;
  const axis = variances.reduce((best, variance, col) => (variance > variances[best] ? col : best), 0);
  return [revived, donor, axis, model.means.data[donor * cols + axis]];
}

/** The next model, in which each starved mode has taken half of another. */
function updatedWithRevivals(table: Table, expectation: Expectation, floors: Float64Array): GmmModel {
  const { model, totals } = expectation;
  const least = STARVED_SHARE * Math.max(1, table.vectors.rows / totals.length);
  const splits: Split[] = [];
  let current = model;
  for (const [mode, total] of totals.entries()) {
    const split = total < least ? splitFor(mode, current) : undefined;
    if (!split || split[1] === mode) continue;
    splits.push(split);
    current = maximise(table, expect(table, model, splits), floors);
  }
  return splits.length > 0 ? current : maximise(table, expectation, floors);
}

function refine(
  table: Table,
  start: GmmModel,
  { maxIterations, floors }: Problem,
  onUpdate: () => void,
): GmmResult {
  let expectation = expect(table, start);
  let iterations = 0;
  let converged = false;
  while (iterations < maxIterations && !converged) {
    const before = expectation.logLikelihood;
    const next =
      iterations++ < FIRST_REVIVAL
        ? maximise(table, expectation, floors)
        : updatedWithRevivals(table, expectation, floors);
    expectation = expect(table, next);
    converged =
      Math.abs(expectation.logLikelihood - before) < TOLERANCE * Math.abs(expectation.logLikelihood);
    onUpdate();
  }
  return { model: expectation.model, logLikelihood: expectation.logLikelihood, iterations, converged };
}

export function solve(
  arena: TrainKernelArena,
  problem: Problem,
  advance: (amount: number) => void,
): { result: GmmResult; state: RandomState } {
  const { vectors } = problem;
  const Type = floatTypeFor(vectors);
  const table = { arena, address: putVectors(arena, "data", vectors, Type), vectors, Type };
  arena.reserve(SPARE_ROWS * paddedRowBytes(vectors.cols, Type));
  const run = (random: Random, onUpdate: () => void): GmmResult =>
    refine(table, startOf(table, problem, random), problem, onUpdate);
  const best = bestRun(problem, advance, run, ({ logLikelihood }) => -logLikelihood);
  arena.release(table.address);
  return best;
}
