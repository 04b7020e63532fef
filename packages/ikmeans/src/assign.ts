import type { MatrixLike } from "@vl/core";
import { type Arena, allocate, eachByteBlock, putByteRows, runWithModel, strideOf } from "@vl/core/authoring";
import { checkAssignable } from "@vl/core/authoring/kmeans";
import { type IkmeansKernel, kernel } from "./kernel";
import { checkModel } from "./model";
import type { IkmeansModel } from "./types";

// Centres this small are quicker to copy than to give an instance of their own.
const SMALL_MODEL_BYTES = 16384;

/**
 * The nearest centre of each vector; VLFeat calls this "push".
 * @example const words = ikmeansAssign(model, descriptors);
 */
export function ikmeansAssign(
  model: IkmeansModel<Uint8Array>,
  data: MatrixLike<Uint8Array>,
): Uint32Array<ArrayBuffer> {
  const { data: centers, rows: k, cols } = checkModel(model);
  const matrix = checkAssignable(data, cols);
  const upload = (arena: Arena<IkmeansKernel>): number =>
    arena.exports.panelOf(putByteRows(arena, centers, cols), k, strideOf(cols));
  const work = (arena: Arena<IkmeansKernel>, panel: number): Uint32Array<ArrayBuffer> => {
    const assignments = allocate(Uint32Array, matrix.rows);
    eachByteBlock(arena, matrix, (rows, first, count) => {
      const nearest = arena.reserve(4 * count);
      arena.exports.findNearest(panel, k, rows, count, nearest);
      assignments.set(arena.view(Uint32Array, nearest, count), first);
    });
    return assignments;
  };
  const job = `ikmeansAssign with ${k} × ${cols} centres`;
  return centers.length <= SMALL_MODEL_BYTES
    ? kernel.run(job, (arena) => work(arena, upload(arena)))
    : runWithModel(kernel, job, model.centers, upload, work);
}
