import { allocate, reject } from "@vl/core/authoring";
import { checkTree, mergeCount } from "./tree";
import type { AibTree } from "./types";

/**
 * The cluster of each value when `clusters` are left, numbered by their smallest members; -1 for a value
 * that took no part.
 */
export function aibCut(tree: AibTree, clusters: number): Int32Array<ArrayBuffer> {
  checkTree(tree);
  const { valueCount, root, parents } = tree;
  const most = mergeCount(tree) + 1;
  if (!Number.isInteger(clusters) || clusters < 1 || clusters > most) {
    reject(
      "INVALID_INPUT",
      "clusters",
      `a whole number from 1 to ${most}, the number of values that took part`,
      clusters,
    );
  }
  const made = valueCount + most - clusters;
  const tops = new Int32Array(made);
  for (let node = made - 1; node >= 0; node--)
    tops[node] = parents[node] >= 0 && parents[node] < made ? tops[parents[node]] : node;
  const numbers = new Int32Array(made).fill(-1);
  const cut = allocate(Int32Array, valueCount);
  for (let value = 0, next = 0; value < valueCount; value++) {
    const tookPart = parents[value] >= 0 || value === root;
    if (tookPart && numbers[tops[value]] < 0) numbers[tops[value]] = next++;
    cut[value] = numbers[tops[value]];
  }
  return cut;
}
