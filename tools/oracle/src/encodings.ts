// Float k-means, mixtures, and the encodings on them.
import type { Image, Matrix } from "@vl/core";
import { nativeDsift } from "./dsift";
import { native, readArray, Struct, seedNative } from "./native";

type Floats = Float32Array | Float64Array;
type FloatType = typeof Float32Array | typeof Float64Array;

export interface Mixture {
  means: Matrix<Floats>;
  variances: Matrix<Floats>;
  priors: Floats;
}

const KMEANS = new Struct({
  type: "uint32_t",
  dimension: "size_t",
  k: "size_t",
  trees: "size_t",
  comparisons: "size_t",
  start: "int",
  algorithm: "int",
  distance: "int",
  maxIterations: "size_t",
  tolerance: "double",
  repetitions: "size_t",
  verbosity: "int",
  centers: "void *",
});
const DISTANCES = { l1: 0, l2: 1 };
const MIXTURE_STARTS = { kmeans: 0, random: 1, given: 2 };
const PAD_BY_CONTINUITY_AND_TRANSPOSE = 5;

function typeOf(data: Floats): { Type: FloatType; code: number } {
  native("void vl_set_num_threads(size_t)")(1);
  return data instanceof Float32Array ? { Type: Float32Array, code: 1 } : { Type: Float64Array, code: 2 };
}

export interface NativeFloatKmeansOptions {
  k: number;
  init?: "kmeans++" | "data";
  metric?: "l2" | "l1";
  maxIterations?: number;
  repetitions?: number;
  seed?: number;
}

export function nativeFloatKmeans(
  { data, rows, cols }: Matrix<Floats>,
  {
    k,
    init = "kmeans++",
    metric = "l2",
    maxIterations = 100,
    repetitions = 1,
    seed = 0,
  }: NativeFloatKmeansOptions,
): { centers: Floats; assignments: Uint32Array; energy: number } {
  const { Type, code } = typeOf(data);
  const solver = native("void *vl_kmeans_new(uint32_t, int)")(code, DISTANCES[metric]);
  KMEANS.set(solver, { start: Number(init === "kmeans++"), maxIterations, repetitions });
  seedNative(seed);
  const energy = native("double vl_kmeans_cluster(void *, void *, size_t, size_t, size_t)")(
    solver,
    data,
    cols,
    rows,
    k,
  );
  const assignments = new Uint32Array(rows);
  native("void vl_kmeans_quantize(void *, _Out_ uint32_t *, void *, void *, size_t)")(
    solver,
    assignments,
    null,
    data,
    rows,
  );
  const centers = readArray<Floats>(Type, KMEANS.get(solver, "centers"), k * cols);
  native("void vl_kmeans_delete(void *)")(solver);
  return { centers, assignments, energy };
}

export function nativeVlad(
  centers: Matrix<Floats>,
  { data, rows }: Matrix<Floats>,
  assignments: Uint32Array,
  flags: number,
): Floats {
  const { Type, code } = typeOf(data);
  const weights = new Type(rows * centers.rows);
  for (const [row, centre] of assignments.entries()) weights[row * centers.rows + centre] = 1;
  const encoding = new Type(new ArrayBuffer(centers.data.byteLength));
  const encode = native(
    "void vl_vlad_encode(void *, uint32_t, void *, size_t, size_t, void *, size_t, void *, int)",
  );
  encode(encoding, code, centers.data, centers.cols, centers.rows, data, rows, weights, flags);
  return encoding;
}

export interface NativeGmmOptions {
  k: number;
  init: "kmeans" | "random" | Mixture;
  maxIterations: number;
  seed?: number;
}

export function nativeGmm(
  { data, rows, cols }: Matrix<Floats>,
  { k, init, maxIterations, seed = 0 }: NativeGmmOptions,
): { model: Mixture; logLikelihood: number } {
  const { Type, code } = typeOf(data);
  const solver = native("void *vl_gmm_new(uint32_t, size_t, size_t)")(code, cols, k);
  native("void vl_gmm_set_max_num_iterations(void *, size_t)")(solver, maxIterations);
  native("void vl_gmm_set_initialization(void *, int)")(
    solver,
    MIXTURE_STARTS[typeof init === "object" ? "given" : init],
  );
  if (typeof init === "object") {
    native("void vl_gmm_set_means(void *, void *)")(solver, init.means.data);
    native("void vl_gmm_set_covariances(void *, void *)")(solver, init.variances.data);
    native("void vl_gmm_set_priors(void *, void *)")(solver, init.priors);
  }
  seedNative(seed);
  const logLikelihood = native("double vl_gmm_cluster(void *, void *, size_t)")(solver, data, rows);
  const read = (name: string, length: number): Floats =>
    readArray<Floats>(Type, native(`void *vl_gmm_get_${name}(void *)`)(solver), length);
  const model = {
    means: { data: read("means", k * cols), rows: k, cols },
    variances: { data: read("covariances", k * cols), rows: k, cols },
    priors: read("priors", k),
  };
  native("void vl_gmm_delete(void *)")(solver);
  return { model, logLikelihood };
}

export function nativePosteriors(
  { means, variances, priors }: Mixture,
  { data, rows, cols }: Matrix<Floats>,
): Floats {
  const { Type, code } = typeOf(data);
  const posteriors = new Type(new ArrayBuffer(rows * priors.byteLength));
  const compute = native(
    `double vl_get_gmm_data_posteriors_${code === 1 ? "f" : "d"}(void *, size_t, size_t, void *, void *, size_t, void *, void *)`,
  );
  compute(posteriors, means.rows, rows, priors, means.data, cols, variances.data, data);
  return posteriors;
}

export function nativeFisher(
  { means, variances, priors }: Mixture,
  { data, rows, cols }: Matrix<Floats>,
  flags: number,
): Floats {
  const { Type, code } = typeOf(data);
  const encoding = new Type(new ArrayBuffer(2 * means.data.byteLength));
  const encode = native(
    "size_t vl_fisher_encode(void *, uint32_t, void *, size_t, size_t, void *, void *, void *, size_t, int)",
  );
  encode(encoding, code, means.data, cols, means.rows, variances.data, priors, data, rows, flags);
  return encoding;
}

/** One plane at one of PHOW's sizes, composed from VLFeat's filter and its dense SIFT. */
export function nativePhowPlane(
  { data, width, height }: Image<Float32Array>,
  binSize: number,
  start: number,
  step: number,
): ReturnType<typeof nativeDsift> {
  const deviation = binSize / 6;
  const radius = Math.ceil(4 * deviation);
  const bell = Array.from({ length: 2 * radius + 1 }, (_, tap) =>
    Math.exp(-0.5 * ((tap - radius) / deviation) ** 2),
  );
  const taps = Float32Array.from(bell, (tap) => tap / bell.reduce((sum, each) => sum + each));
  const filter = native(
    "void vl_imconvcol_vf(_Out_ float *, size_t, float *, size_t, size_t, size_t, float *, int64_t, int64_t, int, unsigned int)",
  );
  const turned = new Float32Array(data.length);
  const smoothed = new Float32Array(data.length);
  filter(
    turned,
    height,
    data,
    width,
    height,
    width,
    taps,
    -radius,
    radius,
    1,
    PAD_BY_CONTINUITY_AND_TRANSPOSE,
  );
  filter(
    smoothed,
    width,
    turned,
    height,
    width,
    height,
    taps,
    -radius,
    radius,
    1,
    PAD_BY_CONTINUITY_AND_TRANSPOSE,
  );
  const bounds = { min: [start, start], max: [width - 1, height - 1] } as const;
  return nativeDsift(
    { data: smoothed, width, height },
    { binSize, step, bounds, window: "flat", windowSize: 1.5 },
  );
}
