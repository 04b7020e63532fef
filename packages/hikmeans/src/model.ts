import type { Matrix } from "@vl/core";
import {
  allocateCopy,
  type Bytes,
  type ModelFormat,
  ModelReader,
  reject,
  writeModel,
} from "@vl/core/authoring";
import { linkNodes, structureOf } from "./structure";
import type { HikmeansModel } from "./types";

const FORMAT: ModelFormat = { kind: "hikmeans", version: 1, sizeCount: 5 };

/** A model as one versioned, checksummed buffer. */
export function encodeHikmeans(model: HikmeansModel): Uint8Array<ArrayBuffer> {
  structureOf(model);
  const { k, depth, dimension, nodeSizes, centers } = model;
  return writeModel(
    FORMAT,
    [k, depth, dimension, nodeSizes.length, centers.length / dimension],
    [nodeSizes, centers],
  );
}

/** Opens what `encodeHikmeans` wrote, or throws `INVALID_FILE`. A large model shares `bytes`: leave them unchanged. */
export function decodeHikmeans(bytes: Bytes): HikmeansModel {
  const reader = new ModelReader(FORMAT, bytes);
  const [k, depth, dimension, nodeCount, centerCount] = reader.sizes;
  const nodeSizes = reader.array(Uint32Array, nodeCount);
  const model = {
    k,
    depth,
    dimension,
    nodeSizes,
    centers: reader.array(Uint8Array, centerCount * dimension),
  };
  reader.finish();
  linkNodes(model, (cause) => reader.refuse(cause));
  return model;
}

/**
 * The centres of the node that `path` leads to; `[]` is the root. A node that does not exist has no rows.
 * @example const { centers } = hikmeansNode(model, [3, 0]);
 */
export function hikmeansNode(
  model: HikmeansModel,
  path: ArrayLike<number>,
): { centers: Matrix<Uint8Array<ArrayBuffer>> } {
  const { starts, children } = structureOf(model);
  const { k, depth, dimension } = model;
  const isStep = (step: number): boolean => Number.isInteger(step) && step >= 0 && step < k;
  if (typeof path !== "object" || !(path?.length <= depth) || !Array.from(path).every(isStep)) {
    reject("INVALID_INPUT", "path", `at most ${depth} whole numbers from 0 to ${k - 1}`, path);
  }
  let first = 0;
  let end = starts[1];
  for (const [level, step] of Array.from(path).entries()) {
    const exists = level + 1 < depth && first + step < end;
    const node = children[first + step];
    [first, end] = exists ? [starts[node], starts[node + 1]] : [0, 0];
  }
  const data = allocateCopy(Uint8Array, model.centers.subarray(first * dimension, end * dimension));
  return { centers: { data, rows: end - first, cols: dimension } };
}
