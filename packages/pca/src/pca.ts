import { VlError } from "@vl/core";
import { allocateCopy, booleanOption, checkMemory, checkOptionNames, concatenate } from "@vl/core/authoring";
import {
  checkCount,
  checkVectors,
  checkWithinRange,
  type Floats,
  floatsOf,
  floatTypeFor,
  multiplyRows,
  rowListOf,
  type Vectors,
} from "@vl/core/authoring/dense";
import { addScaled, dot, type Eigenpair, eigenpairsOf } from "./eigen";
import { type KernelArena, kernel } from "./generated/kernel";
import type { PcaOptions, PcaResult, VectorsLike } from "./types";

// The time grows with the cube of this.
const MOST_AXES = 2048;
const BLOCK_ROWS = 256;
// Of the largest. Less than this is rounding.
const LEAST_VARIANCE_SHARE = 1e-13;

function meanOf({ data, rows, cols }: Vectors): Float64Array {
  // About the first row, so that a constant column has exactly its own value as its mean.
  const sums = new Float64Array(cols);
  for (let at = 0; at < data.length; at += cols)
    for (let col = 0; col < cols; col++) sums[col] += data[at + col] - data[col];
  return sums.map((sum, col) => data[col] + sum / rows);
}

/** For more rows than columns: the eigenpairs of the columns' scatter. */
function pairsOfTall(arena: KernelArena, { data, rows, cols }: Vectors, mean: Float64Array): Eigenpair[] {
  const scatter = new Float64Array(cols * cols);
  const columns = Array.from(mean, () => new Float64Array(BLOCK_ROWS));
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, rows - first);
    for (const [col, column] of columns.entries()) {
      for (let row = 0; row < count; row++) column[row] = data[(first + row) * cols + col] - mean[col];
      column.fill(0, count);
    }
    addScaled(scatter, 1, multiplyRows(arena, columns, columns, Float64Array).data);
  }
  return eigenpairsOf(arena, scatter, cols);
}

/** Makes `vector` a unit vector at right angles to `others`. False if nothing but rounding is left of it. */
function orthonormalise(vector: Float64Array, others: Eigenpair[]): boolean {
  const before = dot(vector, vector);
  for (const other of others) addScaled(vector, -dot(vector, other.vector), other.vector);
  const after = dot(vector, vector);
  for (let at = 0; at < vector.length; at++) vector[at] /= Math.sqrt(after);
  return after > 1e-6 * before;
}

/** For fewer rows than columns: the rows' own products have the same eigenvalues, and are smaller. */
function pairsOfWide(
  arena: KernelArena,
  vectors: Vectors,
  mean: Float64Array,
  components: number,
): Eigenpair[] {
  const centred = rowListOf(vectors).map((row) => mean.map((centre, col) => row[col] - centre));
  const ofRows = eigenpairsOf(
    arena,
    multiplyRows(arena, centred, centred, Float64Array).data as Float64Array,
    vectors.rows,
  );
  const pairs: Eigenpair[] = [];
  let spareAxis = 0;
  for (const { value, vector: weights } of ofRows.slice(0, components)) {
    const vector = new Float64Array(vectors.cols);
    for (const [row, weight] of weights.entries()) addScaled(vector, weight, centred[row]);
    while (!orthonormalise(vector, pairs)) vector.fill(0)[spareAxis++] = 1;
    pairs.push({ value, vector });
  }
  return [...pairs, ...ofRows.slice(components)];
}

function withPositivePeak(vector: Float64Array): Float64Array {
  const peak = vector.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
  return peak < 0 ? vector.map((value) => 0 - value) : vector;
}

/**
 * Principal component analysis: the directions in which the rows vary most.
 * @example const { model } = pca(descriptors, { components: 64 });
 */
export function pca(data: VectorsLike, options: PcaOptions): PcaResult {
  const vectors = checkVectors("data", data);
  const { rows, cols } = vectors;
  checkOptionNames(options, ["components", "whiten"]);
  const components = checkCount("components", options.components, vectors);
  const whiten = booleanOption("whiten", options.whiten ?? false);
  if (components > cols)
    throw new VlError(
      "INVALID_OPTION",
      `components is ${components}, which is more than the ${cols} columns of data.`,
    );
  const job = `pca on ${rows} × ${cols}`;
  if (Math.min(rows, cols) > MOST_AXES)
    throw new VlError(
      "LIMIT_EXCEEDED",
      `${job} is too large: either the rows or the columns must be at most ${MOST_AXES}.`,
    );
  checkMemory(job, rows < cols ? 16 * rows * cols : 32 * cols * cols);
  checkWithinRange("data", vectors);

  const mean = meanOf(vectors);
  const pairs = kernel.run(job, (arena) =>
    rows < cols ? pairsOfWide(arena, vectors, mean, components) : pairsOfTall(arena, vectors, mean),
  );
  const variances = pairs.map(({ value }) =>
    value > LEAST_VARIANCE_SHARE * pairs[0].value ? value / Math.max(1, rows - 1) : 0,
  );
  const kept = variances.slice(0, components);
  const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value);
  const Type = floatTypeFor(vectors);
  const owned = (values: ArrayLike<number>): Floats => allocateCopy(Type, floatsOf(Type, values));
  const axes = concatenate(
    new Float64Array(components * cols),
    pairs.slice(0, components).map(({ vector }) => withPositivePeak(vector)),
  );
  const model = {
    mean: owned(mean),
    axes: { data: owned(axes), rows: components, cols },
    variances: owned(kept),
  };
  return {
    model: whiten ? { ...model, whiten } : model,
    explained: variances[0] > 0 ? sumOf(kept) / sumOf(variances) : 1,
  };
}
