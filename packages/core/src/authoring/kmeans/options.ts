import { reject, VlError } from "../../errors";
import { checkMemory, memoryLimit } from "../../memory";
import { callbackOption, choiceOption, integerOption } from "../../options";
import { type Random, type RandomOptions, randomOption } from "../../random";
import type { Matrix, MatrixLike, Progress } from "../../types";
import { checkByteRows, strideOf } from "../byte-rows";
import type { Method } from "./solver";

export interface KmeansOptions extends RandomOptions {
  /** The number of clusters; in a tree, of each node. */
  k: number;
  /** All give the same result. `"auto"`, the default, picks the fastest that fits the memory limit. */
  method?: "auto" | "lloyd" | "elkan";
  /** The most updates of the centres. Default 200. */
  maxIterations?: number;
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

export interface KmeansSettings extends Required<Pick<KmeansOptions, "k" | "method" | "maxIterations">> {
  random: Random;
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

export const KMEANS_OPTION_NAMES = ["k", "method", "maxIterations", "seed", "random", "onProgress"] as const;

// A cluster's sum of bytes must fit 32 bits.
const MAX_ROWS = 16777216;
// Below this, setting up a table of bounds or scores costs more than it saves.
const LEAST_ITERATIONS_FOR_TABLES = 3;
// Among many wide centres, Lloyd's passes skip most distances too, and Elkan's first pass cannot.
const LEAST_ITERATIONS_TO_BEAT_SEARCH = 7;
// Above this, bounds rule out enough centres to be the faster method.
const MOST_CLUSTERS_FOR_SCORES = 32;

export function readKmeansOptions(options: KmeansOptions): KmeansSettings {
  const { k, method = "auto", maxIterations = 200, onProgress } = options;
  return {
    k: integerOption("k", k, 1, 2 ** 32 - 1),
    method: choiceOption("method", method, ["auto", "lloyd", "elkan"]),
    maxIterations: integerOption("maxIterations", maxIterations, 0),
    random: randomOption(options),
    onProgress: callbackOption("onProgress", onProgress),
  };
}

export function checkTrainingData(data: MatrixLike<Uint8Array>): Matrix<Uint8Array> {
  const matrix = checkByteRows("data", data);
  if (matrix.rows === 0) reject("INVALID_INPUT", "data.rows", "at least 1 for training", 0);
  if (matrix.rows <= MAX_ROWS) return matrix;
  throw new VlError(
    "LIMIT_EXCEEDED",
    `data has ${matrix.rows} rows, and training takes at most ${MAX_ROWS}. Use a sample.`,
  );
}

export function checkAssignable(data: MatrixLike<Uint8Array>, dimension: number): Matrix<Uint8Array> {
  const matrix = checkByteRows("data", data);
  if (matrix.rows > 0 && matrix.cols !== dimension) {
    reject("INVALID_INPUT", "data.cols", `${dimension}, the model's dimension`, matrix.cols);
  }
  return matrix;
}

/** The fastest method that `settings` allow. Refuses a job that cannot fit the memory limit. */
export function chooseMethod({ rows, cols }: Matrix<Uint8Array>, settings: KmeansSettings): Method {
  const k = Math.min(settings.k, rows);
  const stride = strideOf(cols);
  // Among many centres, the search keeps their sketches, and a sample of them while it makes those.
  const sketches = k < 192 ? 0 : 84 * k + 2300 * stride + 65536;
  const lloyd = rows * (stride + 12) + (k + 8) * (13 * stride + 36) + sketches + 4096;
  const bytes = {
    lloyd,
    elkan: lloyd + rows * (2 * strideOf(k) + 6),
    incremental: lloyd + (rows + 32) * (stride + 1 + 4 * k) + 14 * k * stride,
  };
  const job = `k-means of ${rows} × ${cols} with k = ${k}`;
  checkMemory(job, lloyd);
  if (settings.method === "elkan") checkMemory(`Unlike method "auto", Elkan's ${job}`, bytes.elkan);
  if (settings.method !== "auto") return settings.method;
  const isSearchQuick = k >= 1024 && cols >= 64;
  if (
    settings.maxIterations < (isSearchQuick ? LEAST_ITERATIONS_TO_BEAT_SEARCH : LEAST_ITERATIONS_FOR_TABLES)
  )
    return "lloyd";
  const ranking: Method[] = k <= MOST_CLUSTERS_FOR_SCORES ? ["incremental", "elkan"] : ["elkan"];
  return ranking.find((method) => bytes[method] <= memoryLimit()) ?? "lloyd";
}
