import { VlError } from "@vl/core";
import { checkArray, checkObject, checkSize, isSameStamp, MAX_BYTE_COLS, stampOf } from "@vl/core/authoring";
import type { HikmeansModel } from "./types";

export const MAX_DEPTH = 64;

/** How a model's nodes hang together. */
export interface Structure {
  /** Per node and one more: its first centre. */
  starts: Uint32Array;
  /** Per centre above the last level: the node below it. */
  children: Uint32Array;
}

let known: WeakMap<HikmeansModel, { structure: Structure; stamp: unknown[] }> | undefined;

/** Walks the whole tree, calling `refuse` if the sizes do not make one. */
export function linkNodes(model: HikmeansModel, refuse: (cause: string) => never): Structure {
  const { k, depth, dimension, nodeSizes, centers } = model;
  if (k < 1 || k >= 2 ** 32 || depth < 1 || depth > MAX_DEPTH || dimension < 1 || dimension > MAX_BYTE_COLS) {
    refuse(`k ${k}, depth ${depth} or dimension ${dimension} is out of range`);
  }
  const starts = new Uint32Array(nodeSizes.length + 1);
  let total = 0;
  let widest = 0;
  for (let node = 0; node < nodeSizes.length; node++) {
    total += nodeSizes[node];
    widest = Math.max(widest, nodeSizes[node]);
    starts[node + 1] = total;
  }
  if (!nodeSizes[0] || widest > k || total * dimension !== centers.length)
    refuse("its nodes do not fit its centres");
  const children = new Uint32Array(total);
  let next = 0;
  const visit = (level: number): number => {
    const node = next++;
    if (node >= nodeSizes.length) refuse("it has too few nodes");
    for (let centre = starts[node]; level < depth && centre < starts[node + 1]; centre++)
      children[centre] = visit(level + 1);
    return node;
  };
  visit(1);
  if (next < nodeSizes.length) refuse("it has too many nodes");
  const structure = { starts, children };
  known ??= new WeakMap();
  known.set(model, { structure, stamp: stampOf(model) });
  return structure;
}

/** Checks a model in full the first time that it is seen, and again when a field has a new value. */
export function structureOf(model: HikmeansModel): Structure {
  const seen = known?.get(model);
  if (seen && isSameStamp(seen.stamp, stampOf(model))) return seen.structure;
  checkObject("model", model, "the model of a hikmeans result");
  for (const name of ["k", "depth", "dimension"] as const) checkSize(`model.${name}`, model[name]);
  checkArray("model.nodeSizes", model.nodeSizes, ["Uint32Array"]);
  checkArray("model.centers", model.centers, ["Uint8Array"]);
  return linkNodes(model, (cause) => {
    throw new VlError("INVALID_INPUT", `model is not a valid tree: ${cause}.`);
  });
}
