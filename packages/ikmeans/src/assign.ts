import type { MatrixLike } from "@vl/core";
import { allocate, eachByteBlock, putByteRows, runWithModel, strideOf } from "@vl/core/authoring";
import { checkAssignable } from "@vl/core/authoring/kmeans";
import { type AssignKernelArena, assignKernel } from "./generated/kernel";
import { checkModel } from "./model";
import type { IkmeansModel } from "./types";

// Centres this small are quicker to copy than to give an instance of their own.
const SMALL_MODEL_BYTES = 16384;

/** The centres in the kernel: as they came, and laid out for measuring. */
interface Uploaded {
  k: number;
  cols: number;
  rows: number;
  search: number;
}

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
  const stride = strideOf(cols);
  const upload = (arena: AssignKernelArena): Uploaded => {
    const rows = putByteRows(arena, centers, cols);
    return { k, cols, rows, search: arena.exports.searchAmong(rows, k, stride) };
  };
  // Reading the centres costs no more than assigning one vector does, so an edit to them always counts.
  const isCurrent = (arena: AssignKernelArena, copy: Uploaded): boolean => {
    let isSame = copy.k === k && copy.cols === cols;
    if (isSame) {
      eachByteBlock(arena, { data: centers, rows: k, cols }, (rows, first, count) => {
        isSame &&= Boolean(arena.exports.areEqual(rows, copy.rows + first * stride, count * stride));
      });
    }
    return isSame;
  };
  const work = (arena: AssignKernelArena, { search }: Uploaded): Uint32Array<ArrayBuffer> => {
    const assignments = allocate(Uint32Array, matrix.rows);
    arena.exports.expectQueries(search, matrix.rows);
    eachByteBlock(arena, matrix, (rows, first, count) => {
      const nearest = arena.reserve(4 * count);
      arena.exports.findNearest(search, rows, count, nearest);
      assignments.set(arena.view(Uint32Array, nearest, count), first);
    });
    return assignments;
  };
  const job = `ikmeansAssign with ${k} × ${cols} centres`;
  return centers.length <= SMALL_MODEL_BYTES
    ? assignKernel.run(job, (arena) => work(arena, upload(arena)))
    : runWithModel(assignKernel, job, model.centers, upload, work, isCurrent);
}
