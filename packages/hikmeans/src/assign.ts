import type { Matrix, MatrixLike } from "@vl/core";
import { allocate, eachByteBlock, putByteRows, runWithModel, strideOf } from "@vl/core/authoring";
import { checkAssignable } from "@vl/core/authoring/kmeans";
import { type DescendKernelArena, descendKernel, loadTree } from "./generated/kernel";
import { structureOf } from "./structure";
import type { HikmeansModel } from "./types";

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
      eachByteBlock(arena, matrix, (rows, first, count) => {
        const block = arena.reserve(4 * count * depth);
        arena.exports.descend(tree, rows, count, block);
        paths.set(arena.view(Uint32Array, block, count * depth), first * depth);
      });
      return { data: paths, rows: matrix.rows, cols: depth };
    },
  );
}
