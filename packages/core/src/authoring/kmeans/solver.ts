import { type Exports as KmeansKernel, newSolver } from "../../generated/kmeans";
import type { Matrix } from "../../types";
import type { Arena } from "../arena";
import { putByteRows, strideOf } from "../byte-rows";

export type { KmeansKernel };

const METHODS = ["lloyd", "elkan", "incremental"] as const;
export type Method = (typeof METHODS)[number];

/** A matrix in a kernel's memory. */
export interface Table<Exports extends KmeansKernel = KmeansKernel> {
  arena: Arena<Exports>;
  address: number;
  cols: number;
}

export interface Trained {
  centers: Uint8Array;
  assignments: Uint32Array;
  sumOfSquares: number;
  iterations: number;
  converged: boolean;
}

/** Told after each update how many there have been, and how many vectors then changed cluster. */
export type OnIteration = (iterations: number, changes: number) => void;

export function putTable<Exports extends KmeansKernel>(
  arena: Arena<Exports>,
  { data, cols }: Matrix<Uint8Array>,
): Table<Exports> {
  return { arena, address: putByteRows(arena, data, cols), cols };
}

export function allRows(count: number): Uint32Array {
  const rows = new Uint32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** k-means on some rows of a table. The arrays that it gives are views, valid until the arena is next used. */
export class Solver {
  private readonly arena: Arena<KmeansKernel>;
  private readonly cols: number;
  private readonly k: number;
  private readonly count: number;
  private readonly at: { rows: number; centres: number; assignments: number; totals: number; solver: number };

  constructor({ arena, address, cols }: Table, rowIndices: Uint32Array, start: Uint8Array, method: Method) {
    this.arena = arena;
    this.cols = cols;
    this.k = start.length / cols;
    this.count = rowIndices.length;
    const rows = arena.put(rowIndices);
    const centres = putByteRows(arena, start, cols);
    const assignments = arena.reserve(4 * this.count);
    const totals = arena.reserve(4 * this.totalsLength);
    const solver = newSolver(arena, {
      table: address,
      stride: strideOf(cols),
      rows,
      count: this.count,
      centres,
      k: this.k,
      assignments,
      totals,
      method: METHODS.indexOf(method),
    });
    this.at = { rows, centres, assignments, totals, solver };
  }

  private get totalsLength(): number {
    return this.k * (strideOf(this.cols) + 1);
  }

  /** Returns how many rows changed cluster. */
  assign(): number {
    return this.arena.exports.assign(this.at.solver);
  }

  /** Each cluster's sums and count. Those of several solvers add up. */
  totals(): Uint32Array {
    return this.arena.view(Uint32Array, this.at.totals, this.totalsLength);
  }

  /** Moves the centres to the means of `totals`, or of this solver's own rows. */
  update(totals?: Uint32Array): void {
    const address = totals ? this.arena.put(totals) : this.at.totals;
    this.arena.exports.update(this.at.solver, address);
    if (totals) this.arena.release(address);
  }

  train(maxIterations: number, onIteration?: OnIteration, wantsSum?: boolean): Trained {
    let changes = this.assign();
    let iterations = 0;
    while (changes > 0 && iterations < maxIterations) {
      this.update();
      changes = this.assign();
      iterations++;
      onIteration?.(iterations, changes);
    }
    return { ...this.finish(wantsSum), iterations, converged: changes === 0 };
  }

  /** Gives the result, and the solver's memory back. The sum of squares takes a pass, and is 0 if not wanted. */
  finish(wantsSum = true): Pick<Trained, "centers" | "assignments" | "sumOfSquares"> {
    const { arena, cols, k, at } = this;
    const stride = strideOf(cols);
    const sumOfSquares = wantsSum ? arena.exports.sumOfSquares(at.solver) : 0;
    const padded = arena.view(Uint8Array, at.centres, k * stride);
    for (let centre = 1; centre < k && cols < stride; centre++)
      padded.copyWithin(centre * cols, centre * stride, centre * stride + cols);
    arena.release(at.rows);
    return {
      centers: padded.subarray(0, k * cols),
      assignments: arena.view(Uint32Array, at.assignments, this.count),
      sumOfSquares,
    };
  }
}
