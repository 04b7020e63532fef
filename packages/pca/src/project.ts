import type { Matrix } from "@vl/core";
import { allocate, checkMemory, paddedRowBytes, putPaddedRows } from "@vl/core/authoring";
import { checkColumns, checkVectors, floatTypeFor, putVectors, type Vectors } from "@vl/core/authoring/dense";
import { addProducts, kernel } from "./generated/kernel";
import { checkModel } from "./model";
import type { PcaModel, VectorsLike } from "./types";

const BLOCK_BYTES = 2 ** 18;
const LEAST_BLOCK_ROWS = 64;

/** An axis without variance whitens to 0. */
function scaledAxes({ axes, variances, whiten }: Required<PcaModel>): Vectors {
  if (!whiten) return axes;
  const factors = Array.from(variances, (variance) => variance && 1 / Math.sqrt(variance));
  return { ...axes, data: axes.data.map((value, at) => value * factors[Math.floor(at / axes.cols)]) };
}

/**
 * Each vector's coordinates along the model's axes.
 * @example const reduced = pcaProject(model, descriptors);
 */
export function pcaProject(model: PcaModel, data: VectorsLike): Matrix<Float32Array<ArrayBuffer>> {
  const checked = checkModel(model);
  const vectors = checkVectors("data", data);
  const { rows } = vectors;
  const { rows: components, cols } = checked.axes;
  checkColumns(vectors, cols);
  const job = `pcaProject of ${rows} vectors onto ${components} axes`;
  checkMemory(job, 4 * rows * components);
  return kernel.run(job, (arena) => {
    const Type = floatTypeFor(vectors, checked.axes);
    const isDouble = Type === Float64Array;
    const stride = paddedRowBytes(cols, Type);
    const width = paddedRowBytes(components, Type) / Type.BYTES_PER_ELEMENT;
    const blockRows = Math.max(LEAST_BLOCK_ROWS, 4 * Math.floor(BLOCK_BYTES / stride / 4));
    const result = allocate(Float32Array, rows * components);
    const axes = putPaddedRows(arena, scaledAxes(checked), Type);
    const mean = putPaddedRows(arena, { data: checked.mean, rows: 1, cols }, Type);
    const sums = arena.reserve(blockRows * width * Type.BYTES_PER_ELEMENT);
    for (let first = 0; first < rows; first += blockRows) {
      const count = Math.min(blockRows, rows - first);
      const block = putVectors(arena, "data", vectors, Type, first, count);
      // The product reads rows four at a time.
      arena.reserve(3 * stride);
      arena.exports.centreRows(block, count, stride, mean, isDouble);
      arena.view(Type, sums, count * width).fill(0);
      addProducts(arena, {
        a: block,
        rowsOfA: count,
        b: axes,
        rowsOfB: components,
        stride,
        cols,
        sums,
        isDouble,
      });
      const products = arena.view(Type, sums, count * width);
      if (width === components) result.set(products, first * components);
      else
        for (let row = 0; row < count; row++)
          result.set(products.subarray(row * width, row * width + components), (first + row) * components);
      arena.release(block);
    }
    return { data: result, rows, cols: components };
  });
}
