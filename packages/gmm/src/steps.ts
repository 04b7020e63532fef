// The expectation and maximisation steps.
import { allocate } from "@vl/core/authoring";
import type { FloatType, Vectors } from "@vl/core/authoring/dense";
import { addAssigned, addExpected, type TrainKernelArena } from "./generated/kernel";
import { putMixture, widthOf } from "./mixture";
import type { GmmModel } from "./types";

/** The data in the kernel. */
export interface Table {
  arena: TrainKernelArena;
  address: number;
  vectors: Vectors;
  Type: FloatType;
}

/** What kernel/moments.ts sums, about the means of `model`. */
export interface Sums {
  model: GmmModel;
  masses: Float64Array;
  moments: Float64Array;
}

export interface Expectation extends Sums {
  logLikelihood: number;
  /** The sum of each mode's posteriors, however small. */
  totals: Float64Array;
}

/** Shares the rows of a donor with a mode that has none; kernel/parts/train.ts says how. */
export type Split = [revived: number, donor: number, axis: number, threshold: number];

interface Addresses {
  mixture: number;
  rows: number;
  count: number;
  masses: number;
  moments: number;
}

function summing(
  { arena, address, vectors, Type }: Table,
  model: GmmModel,
  add: (addresses: Addresses) => void,
): Sums {
  const { rows: k, cols } = model.means;
  const length = 2 * k * widthOf(cols, Type);
  const masses = arena.put(new Float64Array(k));
  const moments = arena.put(new Float64Array(length));
  add({ mixture: putMixture(arena, model, Type), rows: address, count: vectors.rows, masses, moments });
  const sums = {
    model,
    masses: arena.view(Float64Array, masses, k).slice(),
    moments: arena.view(Float64Array, moments, length).slice(),
  };
  arena.release(masses);
  return sums;
}

export function expect(table: Table, model: GmmModel, splits: Split[] = []): Expectation {
  const { arena } = table;
  const k = model.means.rows;
  const totals = arena.put(new Float64Array(k + 1));
  const listed = { totals, splits: arena.put(Float64Array.from(splits.flat())), splitCount: splits.length };
  let logLikelihood = 0;
  const sums = summing(table, model, (addresses) => {
    logLikelihood = addExpected(arena, { ...addresses, ...listed });
  });
  const expectation = { ...sums, logLikelihood, totals: arena.view(Float64Array, totals, k).slice() };
  arena.release(totals);
  return expectation;
}

export function sumAssigned(table: Table, model: GmmModel, assignments: number): Sums {
  return summing(table, model, (addresses) => addAssigned(table.arena, { ...addresses, assignments }));
}

export function maximise({ Type }: Table, { model, masses, moments }: Sums, floors: Float64Array): GmmModel {
  const { rows: k, cols, data: before } = model.means;
  const width = widthOf(cols, Type);
  const means = allocate(Type, k * cols);
  const variances = allocate(Type, k * cols);
  const priors = allocate(Type, k);
  const total = masses.reduce((sum, mass) => sum + mass);
  for (const [mode, mass] of masses.entries()) {
    priors[mode] = mass / total;
    for (let col = 0; col < cols; col++) {
      const shift = mass && moments[2 * mode * width + col] / mass;
      const square = mass && moments[(2 * mode + 1) * width + col] / mass;
      means[mode * cols + col] = mass && before[mode * cols + col] + shift;
      variances[mode * cols + col] = Math.max(floors[col], square - shift * shift);
    }
  }
  return { means: { data: means, rows: k, cols }, variances: { data: variances, rows: k, cols }, priors };
}
