// Additive distances and kernels between vectors, summed in doubles.
import { reject } from "../errors";
import { checkMatrix, rejectCell } from "../matrix";
import { allocate, checkMemory, type NumberArray } from "../memory";
import { checkOptionNames, choiceOption } from "../options";
import type { Matrix, MatrixLike } from "../types";
import { compareInKernel, type KernelTerm } from "./compare-kernel";

/** A distance between two vectors. No root is taken. */
export type Metric = "l1" | "squared-l2" | "chi2" | "hellinger" | "jensen-shannon";

/** An additive kernel between two vectors. */
export type KernelName = "l1" | "l2" | "chi2" | "hellinger" | "jensen-shannon";
export type Vectors = MatrixLike<Float64Array | Float32Array | Uint8Array | Uint32Array>;

/** The options of `vectorDistance` and `pairwiseDistances`. */
export interface DistanceOptions {
  /** Default `"squared-l2"`. */
  metric?: Metric;
  /** A factor for each component's term. Inverse variances make `"squared-l2"` the diagonal Mahalanobis distance. */
  weights?: ArrayLike<number>;
}

/** The options of `vectorKernel` and `pairwiseKernels`. */
export interface KernelOptions {
  /** Default `"l2"`, the dot product. */
  kernel?: KernelName;
}

type Term = (u: number, v: number) => number;

function entropyTerm(u: number, v: number): number {
  return u > 0 ? u * (Math.log2(u + v) - Math.log2(u)) : 0;
}

const DISTANCES: Record<Metric, Term> = {
  l1: (u, v) => Math.abs(u - v),
  "squared-l2": (u, v) => (u - v) * (u - v),
  chi2: (u, v) => (u + v === 0 ? 0 : ((u - v) * (u - v)) / (u + v)),
  hellinger: (u, v) => (Math.sqrt(u) - Math.sqrt(v)) ** 2,
  "jensen-shannon": (u, v) => (u === v ? 0 : Math.max(0, u + v - entropyTerm(u, v) - entropyTerm(v, u))),
};

const KERNELS: Record<KernelName, Term> = {
  l1: (u, v) => (Math.abs(u) + Math.abs(v) - Math.abs(u - v)) / 2,
  l2: (u, v) => u * v,
  chi2: (u, v) => (u + v === 0 ? 0 : (2 * u * v) / (u + v)),
  hellinger: (u, v) => Math.sqrt(u * v),
  "jensen-shannon": (u, v) => (entropyTerm(u, v) + entropyTerm(v, u)) / 2,
};

/** The terms that the kernel has too. It adds them in the same order, so its sums are the same. */
const KERNEL_TERMS: Map<Term, KernelTerm> = /* @__PURE__ */ new Map([
  [DISTANCES["squared-l2"], "squared gap"],
  [DISTANCES.l1, "gap"],
  [DISTANCES.chi2, "chi2"],
  [KERNELS.l2, "product"],
]);
// Fewer terms than this do not repay the copying.
const LEAST_TERMS_FOR_KERNEL = 4096;

function checkVectors(name: string, vectors: Vectors, family: string): Matrix<NumberArray> {
  const matrix = checkMatrix<NumberArray>(name, vectors, [
    Float64Array,
    Float32Array,
    Uint8Array,
    Uint32Array,
  ]);
  const least = family === "hellinger" || family === "jensen-shannon" ? 0 : -Number.MAX_VALUE;
  const { data, cols } = matrix;
  for (let index = 0; index < data.length; index++) {
    if (!(data[index] >= least && data[index] < Infinity))
      rejectCell(
        name,
        index,
        cols,
        least === 0 ? `finite and not negative for ${family}` : "finite",
        data[index],
      );
  }
  return matrix;
}

function sumTerms(
  first: Vectors,
  second: Vectors,
  family: string,
  term: Term,
  weights?: ArrayLike<number>,
): Matrix<Float64Array<ArrayBuffer>> {
  const a = checkVectors("a", first, family);
  const b = checkVectors("b", second, family);
  const { cols } = a;
  if (a.rows > 0 && b.rows > 0 && b.cols !== cols)
    reject("INVALID_INPUT", "The length of b", `${cols}, as of a`, b.cols);
  const factors =
    weights === undefined ? new Float64Array(cols).fill(1) : checkVectors("weights", [weights], "").data;
  if (a.rows > 0 && factors.length !== cols)
    reject("INVALID_OPTION", "weights.length", `${cols}`, factors.length);
  const job = `Comparing ${a.rows} vectors with ${b.rows}`;
  checkMemory(job, 8 * a.rows * b.rows);
  const data = allocate(Float64Array, a.rows * b.rows);
  const result = { data, rows: a.rows, cols: b.rows };
  const kernelTerm = data.length * cols >= LEAST_TERMS_FOR_KERNEL && KERNEL_TERMS.get(term);
  if (kernelTerm && compareInKernel(job, { a, b, term: kernelTerm, weights: weights && factors }, data))
    return result;
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < b.rows; j++) {
      let sum = 0;
      for (let col = 0; col < cols; col++)
        sum += factors[col] * term(a.data[i * cols + col], b.data[j * cols + col]);
      data[i * b.rows + j] = sum;
    }
  }
  return result;
}

/** The distance from each vector of `a` (a row of the result) to each of `b` (a column), or of `a` again. */
export function pairwiseDistances(
  a: Vectors,
  b: Vectors = a,
  options: DistanceOptions = {},
): Matrix<Float64Array<ArrayBuffer>> {
  checkOptionNames(options, ["metric", "weights"]);
  const { metric = "squared-l2", weights } = options;
  return sumTerms(
    a,
    b,
    metric,
    DISTANCES[choiceOption("metric", metric, Object.keys(DISTANCES) as Metric[])],
    weights,
  );
}

/** The kernel of each vector of `a` (a row of the result) with each of `b` (a column), or of `a` again. */
export function pairwiseKernels(
  a: Vectors,
  b: Vectors = a,
  options: KernelOptions = {},
): Matrix<Float64Array<ArrayBuffer>> {
  checkOptionNames(options, ["kernel"]);
  const { kernel = "l2" } = options;
  return sumTerms(
    a,
    b,
    kernel,
    KERNELS[choiceOption("kernel", kernel, Object.keys(KERNELS) as KernelName[])],
  );
}

/**
 * A sum over the components, with no root taken.
 * @example vectorDistance([0, 0], [3, 4]); // 25
 */
export function vectorDistance(
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  options: DistanceOptions = {},
): number {
  return pairwiseDistances([a], [b], options).data[0];
}

/** The value of an additive kernel for two vectors; by default, their dot product. */
export function vectorKernel(
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  options: KernelOptions = {},
): number {
  return pairwiseKernels([a], [b], options).data[0];
}
