import type { Matrix, MatrixLike } from "@vl/core";
import {
  type ArrayType,
  allocate,
  checkMemory,
  checkObject,
  checkOptionNames,
  integerOption,
  memoryLimit,
  paddedRowBytes,
  putPaddedRows,
  reject,
  runWithModel,
  typeOf,
} from "@vl/core/authoring";
import { linkTree, newForest, type SearchKernelArena, search, searchKernel } from "./generated/kernel";
import { checkForest } from "./model";
import { checkPoints, searchBytes } from "./points";
import type { Coordinates, KdForest, KdforestQueryOptions, Neighbors } from "./types";

const POINT_BLOCK_BYTES = 262144;
// Queries are sorted within a block, and the more there are, the more each shares with the one before.
const QUERY_BLOCK_BYTES = 4194304;

/** Streams rows through the kernel, padded as `Type`. What `work` reserves is given back after each block. */
function eachBlock(
  arena: SearchKernelArena,
  { data, rows, cols }: Matrix<Coordinates>,
  Type: ArrayType<Coordinates>,
  blockRows: number,
  work: (address: number, first: number, count: number) => void,
): void {
  for (let first = 0; first < rows; first += blockRows) {
    const count = Math.min(blockRows, rows - first);
    const block = { data: data.subarray(first * cols, (first + count) * cols), rows: count, cols };
    const address = putPaddedRows(arena, block, Type);
    work(address, first, count);
    arena.release(address);
  }
}

function upload(arena: SearchKernelArena, forest: KdForest): number {
  checkForest(forest);
  const { points, trees } = forest;
  const { rows, cols } = points;
  const Type = typeOf(points.data);
  arena.expect(searchBytes(points, trees));
  const rowBytes = paddedRowBytes(cols, Type);
  const handle = newForest(arena, {
    order: arena.put(forest.order.subarray(0, rows)),
    count: rows,
    rowBytes,
    valueBytes: Type.BYTES_PER_ELEMENT,
    isL1: forest.metric === "l1",
    trees,
  });
  eachBlock(arena, points, Type, Math.ceil(POINT_BLOCK_BYTES / rowBytes), (block, first, count) =>
    arena.exports.placePoints(handle, block, first, count),
  );
  for (let tree = 0; tree < trees; tree++) {
    const order = arena.put(forest.order.subarray(tree * rows, (tree + 1) * rows));
    const first = tree * (rows - 1);
    const end = first + rows - 1;
    const axes = arena.put(forest.axes.subarray(first, end));
    const lowSizes = arena.put(forest.lowSizes.subarray(first, end));
    const thresholds = arena.put(forest.thresholds.subarray(first, end));
    linkTree(arena, { forest: handle, tree, cols, order, axes, lowSizes, thresholds });
    arena.release(order);
  }
  return handle;
}

/**
 * The nearest points to each query. Only the first call on a forest pays for copying it.
 * @example const { indices } = kdforestQuery(forest, queries, { k: 2, maxComparisons: 256 });
 */
export function kdforestQuery(
  forest: KdForest,
  queries: MatrixLike<Coordinates>,
  options: KdforestQueryOptions = {},
): Neighbors {
  checkObject("forest", forest, "a result of kdforest");
  checkOptionNames(options, ["k", "maxComparisons"]);
  const { k = 1, maxComparisons = Infinity } = options;
  integerOption("k", k, 1);
  integerOption("maxComparisons", maxComparisons, 1, Infinity);

  return runWithModel(
    searchKernel,
    "kdforestQuery",
    forest,
    (arena) => upload(arena, forest),
    (arena, handle) => {
      const { points } = forest;
      const Type = typeOf(points.data);
      const matrix = checkPoints("queries", queries, Type);
      const { rows, cols } = matrix;
      if (rows > 0 && cols !== points.cols)
        reject("INVALID_INPUT", "queries.cols", `${points.cols}, as in the forest`, cols);
      checkMemory(`Finding ${k} neighbours for ${rows} queries`, 12 * rows * k);
      const indices = allocate(Int32Array, rows * k);
      const distances = allocate(Float64Array, rows * k);
      const blockRows = Math.ceil(
        Math.min(QUERY_BLOCK_BYTES, memoryLimit() / 64) / (paddedRowBytes(cols, Type) + 12 * k),
      );
      let comparisons = 0;
      eachBlock(arena, matrix, Type, blockRows, (block, first, count) => {
        const distancesAt = arena.reserve(8 * count * k);
        const indicesAt = arena.reserve(4 * count * k);
        comparisons += search(arena, {
          forest: handle,
          queries: block,
          count,
          k,
          budget: Math.min(maxComparisons, points.rows),
          distances: distancesAt,
          indices: indicesAt,
        });
        distances.set(arena.view(Float64Array, distancesAt, count * k), first * k);
        indices.set(arena.view(Int32Array, indicesAt, count * k), first * k);
      });
      return {
        indices: { data: indices, rows, cols: k },
        distances: { data: distances, rows, cols: k },
        comparisons,
      };
    },
  );
}
