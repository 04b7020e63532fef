// Applies a mixture to data, which passes through the kernel in blocks that stay in the cache.
import type { Matrix } from "@vl/core";
import {
  allocate,
  allocateCopy,
  booleanOption,
  checkMemory,
  checkOptionNames,
  paddedRowBytes,
} from "@vl/core/authoring";
import {
  checkColumns,
  checkVectors,
  type Floats,
  type FloatType,
  floatTypeFor,
  normalise,
  putVectors,
  takeSignedRoots,
  type Vectors,
} from "@vl/core/authoring/dense";
import { addEncoded, type EncodeKernelArena, encodeKernel } from "./generated/kernel";
import { putMixture, SPARE_ROWS, widthOf } from "./mixture";
import { checkModel, LEAST_PRIOR } from "./model";
import type { FisherOptions, GmmModel, VectorsLike } from "./types";

// Sums of single floats are moved into doubles after each block.
const BLOCK_ROWS = 2048;

interface Input {
  model: GmmModel;
  vectors: Vectors;
  Type: FloatType;
}

function checkInput(given: GmmModel, data: VectorsLike): Input {
  const model = checkModel("model", given);
  const vectors = checkVectors("data", data);
  checkColumns(vectors, model.means.cols);
  return { model, vectors, Type: floatTypeFor(vectors, model.means, model.variances) };
}

function eachBlock(
  arena: EncodeKernelArena,
  { vectors, Type }: Input,
  use: (address: number, first: number, count: number) => void,
): void {
  for (let first = 0; first < vectors.rows; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, vectors.rows - first);
    const address = putVectors(arena, "data", vectors, Type, first, count);
    arena.reserve(SPARE_ROWS * paddedRowBytes(vectors.cols, Type));
    use(address, first, count);
    arena.release(address);
  }
}

/**
 * For each vector, the probability that it came from each mode.
 * @example const { data } = gmmPosteriors(model, descriptors);
 */
export function gmmPosteriors(model: GmmModel, data: VectorsLike): Matrix<Floats> {
  const input = checkInput(model, data);
  const {
    vectors: { rows },
    Type,
  } = input;
  const k = input.model.means.rows;
  const job = `gmmPosteriors of ${rows} vectors in ${k} modes`;
  checkMemory(job, rows * k * Type.BYTES_PER_ELEMENT);
  return encodeKernel.run(job, (arena) => {
    const posteriors = allocate(Type, rows * k);
    const mixture = putMixture(arena, input.model, Type);
    eachBlock(arena, input, (address, first, count) => {
      const target = arena.reserve(count * k * Type.BYTES_PER_ELEMENT);
      arena.exports.writePosteriors(mixture, address, count, target);
      posteriors.set(arena.view(Type, target, count * k), first * k);
    });
    return { data: posteriors, rows, cols: k };
  });
}

function sumMoments(
  arena: EncodeKernelArena,
  input: Input,
  isFast: boolean,
): { masses: Float64Array; moments: Float64Array } {
  const { model, Type } = input;
  const { rows: k, cols } = model.means;
  const mixture = putMixture(arena, model, Type);
  const totals = new Float64Array(2 * k * widthOf(cols, Type));
  const masses = arena.put(new Float64Array(k));
  const moments = arena.reserve(totals.length * Type.BYTES_PER_ELEMENT);
  eachBlock(arena, input, (rows, _, count) => {
    const sums = arena.view(Type, moments, totals.length).fill(0);
    addEncoded(arena, { mixture, rows, count, isFast, masses, moments });
    for (let at = 0; at < totals.length; at++) totals[at] += sums[at];
  });
  return { masses: arena.view(Float64Array, masses, k).slice(), moments: totals };
}

/**
 * Encodes a set of vectors as one, of 2 × modes × columns numbers: the gradients of the means, and then those of the
 * variances (Perronnin et al. 2010).
 * @example const encoding = fisher(model, descriptors, { squareRoot: true, normalize: true });
 */
export function fisher(
  model: GmmModel,
  data: VectorsLike,
  options: FisherOptions = {},
): Float32Array<ArrayBuffer> {
  const input = checkInput(model, data);
  checkOptionNames(options, ["squareRoot", "normalize", "fast"]);
  const { squareRoot = false, normalize = false, fast = false } = options;
  for (const [name, value] of Object.entries({ squareRoot, normalize, fast })) booleanOption(name, value);
  const { priors, variances } = input.model;
  const { rows: k, cols } = variances;
  const { masses, moments } = encodeKernel.run(`fisher with ${k} modes`, (arena) =>
    sumMoments(arena, input, fast),
  );
  const width = widthOf(cols, input.Type);
  const encoding = new Float64Array(2 * k * cols);
  for (let mode = 0; mode < k; mode++) {
    if (priors[mode] < LEAST_PRIOR || masses[mode] === 0) continue;
    const factor = 1 / (input.vectors.rows * Math.sqrt(priors[mode]));
    for (let col = 0; col < cols; col++) {
      const variance = variances.data[mode * cols + col];
      encoding[mode * cols + col] = (factor * moments[2 * mode * width + col]) / Math.sqrt(variance);
      encoding[(k + mode) * cols + col] =
        factor * Math.SQRT1_2 * (moments[(2 * mode + 1) * width + col] / variance - masses[mode]);
    }
  }
  if (squareRoot) takeSignedRoots(encoding);
  if (normalize) normalise(encoding);
  return allocateCopy(Float32Array, new Float32Array(encoding));
}
