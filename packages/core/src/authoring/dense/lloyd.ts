// Lloyd's method on floats, with VLFeat's draws and its order of sums.
import { type Exports as LloydKernel, newClustering } from "../../generated/lloyd";
import type { Random } from "../../random";
import type { Matrix } from "../../types";
import type { Arena } from "../arena";
import { paddedRowBytes } from "../float-rows";
import { byProximity } from "./proximity";
import { type Floats, type FloatType, takeVectors, type Vectors } from "./vectors";

export type { LloydKernel };
export type Metric = "l2" | "l1";

export interface Refined {
  /** The sum of the rows' distances from their centres. */
  energy: number;
  iterations: number;
  converged: boolean;
}

/** Rows in a kernel's memory, from `putVectors`. */
interface Table {
  arena: Arena<LloydKernel>;
  address: number;
  vectors: Vectors;
  Type: FloatType;
}

// Beyond the size of the data itself.
const SPARE_BOUND_BYTES = 2 ** 24;

export class Lloyd {
  /** The addresses of the centres, and of each row's centre (u32). */
  readonly centres: number;
  readonly assignments: number;
  private readonly table: Table;
  private readonly k: number;
  private readonly metric: Metric;
  private readonly stride: number;
  private readonly sizes: number;
  private readonly job: number;

  /** For a single pass, bounds are not worth their memory. */
  constructor(table: Table, k: number, metric: Metric, isSinglePass = false) {
    const { arena, address, vectors, Type } = table;
    const { rows, cols } = vectors;
    const size = Type.BYTES_PER_ELEMENT;
    this.table = table;
    this.k = k;
    this.metric = metric;
    this.stride = paddedRowBytes(cols, Type);
    this.centres = arena.reserve(k * this.stride);
    this.sizes = arena.reserve(4 * k);
    this.assignments = arena.reserve(4 * rows);
    this.assigned().fill(0);
    this.job = newClustering(arena, {
      rows: address,
      count: rows,
      cols,
      stride: this.stride,
      centres: this.centres,
      k,
      assignments: this.assignments,
      mostGroups: isSinglePass ? 1 : cols + Math.floor(SPARE_BOUND_BYTES / (rows * size)),
      isDouble: size === 8,
      isL1: metric === "l1",
    });
  }

  /** A view, which the next reservation may invalidate. */
  assigned(): Uint32Array {
    return this.table.arena.view(Uint32Array, this.assignments, this.table.vectors.rows);
  }

  takeCentres(): Matrix<Floats> {
    const { arena, vectors, Type } = this.table;
    return takeVectors(arena, this.centres, this.k, vectors.cols, Type);
  }

  private setCentre(centre: number, values: ArrayLike<number>): void {
    const { arena, Type } = this.table;
    arena
      .view(Type, this.centres + centre * this.stride, this.stride / Type.BYTES_PER_ELEMENT)
      .fill(0)
      .set(values);
  }

  private rowOf(row: number, { data, cols }: Vectors = this.table.vectors): Vectors["data"] {
    return data.subarray(row * cols, (row + 1) * cols);
  }

  startFrom(centres: Vectors): void {
    for (let centre = 0; centre < this.k; centre++) this.setCentre(centre, this.rowOf(centre, centres));
  }

  /** Rows in a random order, without repeats unless all that remain are needed. */
  startFromData(random: Random): void {
    const { rows } = this.table.vectors;
    const order = random.shuffle(Uint32Array.from({ length: rows }, (_, row) => row));
    const taken = new Set<string>();
    for (let at = 0, centre = 0; centre < this.k; at++) {
      const values = this.rowOf(order[at]);
      const key = values.join();
      if (taken.has(key) && rows - at > this.k - centre) continue;
      taken.add(key);
      this.setCentre(centre++, values);
    }
  }

  /** k-means++. */
  startSpread(random: Random): void {
    let row = random.index(this.table.vectors.rows);
    for (let centre = 0; centre < this.k; centre++) {
      this.setCentre(centre, this.rowOf(row));
      row = this.table.arena.exports.spreadFrom(this.job, row, centre === 0, random.real1());
    }
  }

  /** Gives each row its nearest centre, and returns the sum of their distances. */
  assign(): number {
    return this.table.arena.exports.assignRows(this.job);
  }

  /** On each axis, the lower median. */
  private moveToMedians(): void {
    const { data, cols } = this.table.vectors;
    const members = Array.from({ length: this.k }, (): number[] => []);
    for (const [row, centre] of this.assigned().entries()) members[centre].push(row);
    for (const [centre, rows] of members.entries()) {
      const values = new this.table.Type(rows.length);
      const medianOf = (col: number): number => {
        for (let at = 0; at < rows.length; at++) values[at] = data[rows[at] * cols + col];
        return values.sort()[(rows.length - 1) >> 1];
      };
      if (rows.length > 0)
        this.setCentre(
          centre,
          Array.from({ length: cols }, (_, col) => medianOf(col)),
        );
    }
  }

  private update(random: Random): void {
    const { arena, vectors } = this.table;
    arena.exports.averageClusters(this.job, this.sizes);
    if (this.metric === "l1") this.moveToMedians();
    for (const [centre, size] of arena.view(Uint32Array, this.sizes, this.k).entries())
      if (size === 0) this.setCentre(centre, this.rowOf(random.index(vectors.rows)));
  }

  private regroup(): void {
    const { arena, vectors, Type } = this.table;
    const centres = Array.from({ length: this.k }, (_, centre) =>
      arena.view(Type, this.centres + centre * this.stride, vectors.cols),
    );
    const slots = arena.put(Uint32Array.from(byProximity(centres, [...centres.keys()])));
    arena.exports.regroup(this.job, slots);
    arena.release(slots);
  }

  /** Stops once an update gains less than `tolerance` of all that has been gained. */
  refine(maxIterations: number, tolerance: number, random: Random, onUpdate?: () => void): Refined {
    this.regroup();
    const first = this.assign();
    let energy = first;
    for (let iterations = 1; iterations <= maxIterations; iterations++) {
      const before = energy;
      this.update(random);
      energy = this.assign();
      onUpdate?.();
      if (energy === before || (before - energy) / (first - energy) < tolerance)
        return { energy, iterations, converged: true };
    }
    return { energy, iterations: maxIterations, converged: false };
  }
}
