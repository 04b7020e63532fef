import type { Matrix, MatrixLike } from "@vl/core";
import { type Arena, allocate, eachByteBlock, putByteRows, runWithModel, strideOf } from "@vl/core/authoring";
import { checkAssignable } from "@vl/core/authoring/kmeans";
import { type HikmeansKernel, kernel } from "./kernel";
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
  const upload = (arena: Arena<HikmeansKernel>): number => {
    const centres = putByteRows(arena, model.centers, dimension);
    return arena.exports.loadTree(
      centres,
      children.length,
      strideOf(dimension),
      depth,

      arena.put(starts),
      arena.put(children),
    );
  };
  return runWithModel(
    kernel,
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
