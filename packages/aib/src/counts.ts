import type { Matrix } from "@vl/core";
import { allocate, checkLength, checkMemory, checkObject, checkSize, reject } from "@vl/core/authoring";
import { checkTree } from "./tree";
import type { AibTree } from "./types";

/** Checks whole numbers from 0 to `limit` − 1, and returns one more than the largest. */
function checkIndices(name: string, indices: ArrayLike<number>, limit: number): number {
  if (typeof indices !== "object" || !Number.isInteger(indices?.length))
    reject("INVALID_INPUT", name, "an array of whole numbers", indices);
  let end = 0;
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (!Number.isInteger(index) || index < 0 || index >= limit)
      reject("INVALID_INPUT", `${name}[${i}]`, `a whole number from 0 to ${limit - 1}`, index);
    end = Math.max(end, index + 1);
  }
  return end;
}

/**
 * Counts (value, label) pairs into a table for `aib`. `values` may also hold a list for each label, such
 * as each image's words. Without `shape`, the table ends at the largest value and label, so give the
 * vocabulary's size if later data may have other values.
 */
export function aibTable(
  values: ArrayLike<number> | readonly ArrayLike<number>[],
  labels: ArrayLike<number>,
  shape?: { rows: number; cols: number },
): Matrix<Uint32Array<ArrayBuffer>> {
  if (shape !== undefined) checkObject("shape", shape, "{ rows, cols }");
  const isNested = Array.isArray(values) && typeof values[0] === "object";
  const lists = (isNested ? values : [values]) as ArrayLike<number>[];
  const mostRows = shape ? checkSize("shape.rows", shape.rows) : 2 ** 32;
  const valueEnd = lists.reduce(
    (end, list, i) => Math.max(end, checkIndices(isNested ? `values[${i}]` : "values", list, mostRows)),
    0,
  );
  const labelEnd = checkIndices("labels", labels, shape ? checkSize("shape.cols", shape.cols) : 2 ** 32);
  checkLength("labels", labels, [values.length], "Each entry of values needs one label.");
  const { rows, cols } = shape ?? { rows: valueEnd, cols: labelEnd };
  checkMemory(`A table of ${rows} × ${cols}`, 4 * rows * cols);
  const data = allocate(Uint32Array, rows * cols);
  for (const [entry, list] of lists.entries()) {
    for (let i = 0; i < list.length; i++) data[list[i] * cols + labels[isNested ? entry : i]]++;
  }
  return { data, rows, cols };
}

/** For each of the tree's 2n − 1 nodes, how many of `values` lie at or below it. */
export function aibHistogram(tree: AibTree, values: ArrayLike<number>): Uint32Array<ArrayBuffer> {
  checkTree(tree);
  checkIndices("values", values, tree.valueCount);
  const { parents } = tree;
  const histogram = allocate(Uint32Array, parents.length);
  for (let i = 0; i < values.length; i++) histogram[values[i]]++;
  for (let node = 0; node < parents.length; node++)
    if (parents[node] >= 0) histogram[parents[node]] += histogram[node];
  return histogram;
}
