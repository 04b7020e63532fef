import type { Matrix, MatrixLike } from "@vl/core";
import {
  allocate,
  eachByteBlock,
  memoryLimit,
  putByteRows,
  runWithModel,
  strideOf,
} from "@vl/core/authoring";
import { checkAssignable } from "@vl/core/authoring/kmeans";
import { type DescendKernelArena, descendKernel, loadTree } from "./generated/kernel";
import { structureOf } from "./structure";
import type { HikmeansModel } from "./types";

// In a block this large, even a deep node is reached by enough rows to fill the kernel's lanes.
const BLOCK_BYTES = 2097152;

/**
 * Sends each vector down the tree, and gives its path; VLFeat calls this "push".
 * @example const words = hikmeansWords(model, hikmeansAssign(model, descriptors));
 */
export function hikmeansAssign(
  model: HikmeansModel,
  data: MatrixLike<Uint8Array>,
): Matrix<Uint32Array<ArrayBuffer>> {
  const { starts, children } = structureOf(model);
  const { depth, dimension } = model;
  const matrix = checkAssignable(data, dimension);
  const upload = (arena: DescendKernelArena): number => {
    const centres = putByteRows(arena, model.centers, dimension);
    return loadTree(arena, {
      centres,
      count: children.length,
      k: model.k,
      stride: strideOf(dimension),
      depth,
      starts: arena.put(starts),
      children: arena.put(children),
    });
  };
  return runWithModel(
    descendKernel,
    `hikmeansAssign with ${children.length} centres`,
    model,
    upload,
    (arena, tree) => {
      const paths = allocate(Uint32Array, matrix.rows * depth);
      const descendBlock = (rows: number, first: number, count: number): void => {
        const block = arena.reserve(4 * count * depth);
        arena.exports.descend(tree, rows, count, block);
        paths.set(arena.view(Uint32Array, block, count * depth), first * depth);
      };
      const spareBytes = Math.max(1, memoryLimit() - arena.used);
      eachByteBlock(arena, matrix, descendBlock, Math.min(BLOCK_BYTES, spareBytes / 32));
      return { data: paths, rows: matrix.rows, cols: depth };
    },
  );
}
