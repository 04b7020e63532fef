// What the synchronous and the asynchronous training share.
import type { Matrix, MatrixLike, Random } from "@vl/core";
import {
  type ArrayType,
  allocate,
  checkMemory,
  checkOptionNames,
  concatenate,
  integerOption,
  log,
  type NumberArray,
} from "@vl/core/authoring";
import {
  checkTrainingData,
  chooseMethod,
  KMEANS_OPTION_NAMES,
  readKmeansOptions,
} from "@vl/core/authoring/kmeans";
import { ASYNC_OPTION_NAMES } from "@vl/core/authoring/workers";
import { mostCentres, type Nodes, type Shape } from "./grow";
import { MAX_DEPTH } from "./structure";
import type { HikmeansAsyncOptions, HikmeansResult } from "./types";

export interface Plan {
  matrix: Matrix<Uint8Array>;
  shape: Shape;
  random: Random;
  job: string;
  paths: Uint32Array<ArrayBuffer>;
  advance: (amount: number) => void;
}

export function planTraining(
  data: MatrixLike<Uint8Array>,
  options: HikmeansAsyncOptions,
  isAsync: boolean,
): Plan {
  const matrix = checkTrainingData(data);
  checkOptionNames(options, [...KMEANS_OPTION_NAMES, "depth", ...(isAsync ? ASYNC_OPTION_NAMES : [])]);
  const settings = readKmeansOptions(options);
  const { k, maxIterations, random, onProgress } = settings;
  const depth = integerOption("depth", options.depth, 1, MAX_DEPTH);
  const shape = { k, depth, maxIterations, method: chooseMethod(matrix, settings) };
  const job = `hikmeans on ${matrix.rows} × ${matrix.cols} with k = ${k} and depth ${depth}`;
  const total = matrix.rows * depth;
  checkMemory(job, mostCentres(matrix.rows, shape) * matrix.cols + 4 * total);
  log("info", () => `${job}, by the ${shape.method} method`);
  let done = 0;
  const advance = (amount: number): void => {
    done += amount;
    onProgress?.({ done, total });
  };
  return { matrix, shape, random, job, paths: allocate(Uint32Array, total), advance };
}

function joined<T extends NumberArray>(Type: ArrayType<T>, parts: NumberArray[]): T {
  return concatenate(
    allocate(
      Type,
      parts.reduce((length, part) => length + part.length, 0),
    ),
    parts,
  );
}

export function finishTraining({ matrix, shape: { k, depth }, paths }: Plan, parts: Nodes[]): HikmeansResult {
  const nodeSizes = joined(
    Uint32Array,
    parts.map((part) => part.nodeSizes),
  );
  const centers = joined(
    Uint8Array,
    parts.map((part) => part.centers),
  );
  return {
    model: { k, depth, dimension: matrix.cols, nodeSizes, centers },
    paths: { data: paths, rows: matrix.rows, cols: depth },
  };
}
