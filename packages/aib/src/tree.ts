import { VlError } from "@vl/core";
import {
  type Bytes,
  checkArray,
  checkLength,
  checkObject,
  checkSize,
  type ModelFormat,
  ModelReader,
  writeModel,
} from "@vl/core/authoring";
import type { AibTree } from "./types";

const FORMAT: ModelFormat = { kind: "aib", version: 1, sizeCount: 2 };

export function mergeCount({ valueCount, root }: AibTree): number {
  return Math.max(0, root - valueCount + 1);
}

/** What keeps arrays of the right lengths from being a tree, if anything. */
function faultOf(tree: AibTree): string | undefined {
  const { valueCount, root, parents, costs } = tree;
  if (root >= parents.length) return `its root is ${root}`;
  const children = new Uint32Array(parents.length);
  for (let node = 0; node < parents.length; node++) {
    const parent = parents[node];
    const isFit =
      parent === -1
        ? node < valueCount || node >= root
        : parent > node && parent >= valueCount && parent <= root;
    if (!isFit || (node >= valueCount && node <= root && children[node] !== 2))
      return `node ${node} is out of place`;
    if (parent >= 0) children[parent]++;
  }
  const merges = mergeCount(tree);
  const isFalling = costs.every((cost, i) =>
    i < merges ? cost >= costs[i + 1] && cost < Infinity : i === merges ? cost === 0 : Number.isNaN(cost),
  );
  return isFalling ? undefined : "its costs do not fall to 0";
}

export function checkTree(tree: AibTree): void {
  checkObject("tree", tree, "a result of aib");
  const valueCount = checkSize("tree.valueCount", tree.valueCount);
  checkSize("tree.root", tree.root, 0);
  checkArray("tree.parents", tree.parents, ["Int32Array"]);
  checkLength("tree.parents", tree.parents, [2 * valueCount - 1]);
  checkArray("tree.costs", tree.costs, ["Float64Array"]);
  checkLength("tree.costs", tree.costs, [valueCount]);
  const fault = faultOf(tree);
  if (fault) throw new VlError("INVALID_INPUT", `tree is not a result of aib: ${fault}.`);
}

/** A tree as one versioned, checksummed buffer. */
export function encodeAib(tree: AibTree): Uint8Array<ArrayBuffer> {
  checkTree(tree);
  return writeModel(FORMAT, [tree.valueCount, tree.root], [tree.parents, tree.costs]);
}

/** Opens what `encodeAib` wrote, or throws `INVALID_FILE`. A large model shares `bytes`: leave them unchanged. */
export function decodeAib(bytes: Bytes): AibTree {
  const reader = new ModelReader(FORMAT, bytes);
  const [valueCount, root] = reader.sizes;
  const parents = reader.array(Int32Array, 2 * valueCount - 1);
  const tree = { valueCount, root, parents, costs: reader.array(Float64Array, valueCount) };
  reader.finish();
  const fault = faultOf(tree);
  return fault ? reader.refuse(fault) : tree;
}
