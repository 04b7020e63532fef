// Training, on whichever thread holds the kernel.
import type { Random, RandomState } from "@vl/core";
import { allocateCopy } from "@vl/core/authoring";
import {
  bestRun,
  floatTypeFor,
  Lloyd,
  type Metric,
  putVectors,
  type Runs,
  type Vectors,
} from "@vl/core/authoring/dense";
import type { KernelArena } from "./generated/kernel";
import { modelOf } from "./model";
import type { KmeansResult } from "./types";

export interface Problem extends Runs {
  vectors: Vectors;
  k: number;
  init: "kmeans++" | "data" | Vectors;
  metric: Metric;
  tolerance: number;
}

export function solve(
  arena: KernelArena,
  problem: Problem,
  advance: (amount: number) => void,
): { result: KmeansResult; state: RandomState } {
  const { vectors, k, init, metric, maxIterations, tolerance } = problem;
  const Type = floatTypeFor(vectors);
  const address = putVectors(arena, "data", vectors, Type);
  const lloyd = new Lloyd({ arena, address, vectors, Type }, k, metric);
  const run = (random: Random, onUpdate: () => void): KmeansResult => {
    if (init === "kmeans++") lloyd.startSpread(random);
    else if (init === "data") lloyd.startFromData(random);
    else lloyd.startFrom(init);
    const { energy, iterations, converged } = lloyd.refine(maxIterations, tolerance, random, onUpdate);
    const model = modelOf(lloyd.takeCentres(), metric);
    const assignments = allocateCopy(Uint32Array, lloyd.assigned());
    return { model, assignments, iterations, converged, distortion: energy / vectors.rows };
  };
  const best = bestRun(problem, advance, run, ({ distortion }) => distortion);
  arena.release(address);
  return best;
}
