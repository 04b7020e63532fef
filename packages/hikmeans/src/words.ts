import { type Matrix, type MatrixLike, VlError } from "@vl/core";
import { allocate, checkMatrix, checkMemory, reject, rejectCell } from "@vl/core/authoring";
import { structureOf } from "./structure";
import type { HikmeansModel } from "./types";

function checkPaths(model: HikmeansModel, paths: MatrixLike<Uint32Array>): Matrix<Uint32Array> {
  structureOf(model);
  const { k, depth } = model;
  const matrix = checkMatrix<Uint32Array>("paths", paths, [Uint32Array]);
  if (matrix.rows > 0 && matrix.cols !== depth)
    reject("INVALID_INPUT", "paths.cols", `${depth}, the model's depth`, matrix.cols);
  const bad = matrix.data.findIndex((step) => step >= k);
  if (bad >= 0) rejectCell("paths", bad, depth, `below k = ${k}`, matrix.data[bad]);
  return matrix;
}

/** Each path as one number, in base k: the visual word of its leaf. */
export function hikmeansWords(
  model: HikmeansModel,
  paths: MatrixLike<Uint32Array>,
): Uint32Array<ArrayBuffer> {
  const { data, rows } = checkPaths(model, paths);
  const { k, depth } = model;
  if (k ** depth > 2 ** 32) {
    throw new VlError(
      "LIMIT_EXCEEDED",
      `A tree with k = ${k} and depth ${depth} has more than 2³² words. Use the paths.`,
    );
  }
  const words = allocate(Uint32Array, rows);
  for (let row = 0; row < rows; row++) {
    for (let level = 0; level < depth; level++) words[row] = words[row] * k + data[row * depth + level];
  }
  return words;
}

/** How many paths pass through each node of the full tree, breadth first: 1 + k + … + k^depth bins. */
export function hikmeansHistogram(
  model: HikmeansModel,
  paths: MatrixLike<Uint32Array>,
): Uint32Array<ArrayBuffer> {
  const { data, rows } = checkPaths(model, paths);
  const { k, depth } = model;
  let bins = 1;
  for (let level = 0; level < depth; level++) bins = bins * k + 1;
  checkMemory(`The histogram of a tree with k = ${k} and depth ${depth}`, 4 * bins);
  const histogram = allocate(Uint32Array, bins);
  histogram[0] = rows;
  for (let row = 0; row < rows; row++) {
    for (let level = 0, node = 0; level < depth; level++) {
      node = node * k + 1 + data[row * depth + level];
      histogram[node]++;
    }
  }
  return histogram;
}
