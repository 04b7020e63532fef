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
 * Counts (value, label) pairs into a table for `aib`. Without `shape`, it ends at the largest of each, so
 * give the vocabulary's size if later data may have other values.
 */
export function aibTable(
  values: ArrayLike<number>,
  labels: ArrayLike<number>,
  shape?: { rows: number; cols: number },
): Matrix<Uint32Array<ArrayBuffer>> {
  if (shape !== undefined) checkObject("shape", shape, "{ rows, cols }");
  const valueEnd = checkIndices("values", values, shape ? checkSize("shape.rows", shape.rows) : 2 ** 32);
  const labelEnd = checkIndices("labels", labels, shape ? checkSize("shape.cols", shape.cols) : 2 ** 32);
  checkLength("labels", labels, [values.length], "Each value needs one label.");
  const { rows, cols } = shape ?? { rows: valueEnd, cols: labelEnd };
  checkMemory(`A table of ${rows} × ${cols}`, 4 * rows * cols);
  const data = allocate(Uint32Array, rows * cols);
  for (let i = 0; i < values.length; i++) data[values[i] * cols + labels[i]]++;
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
