import type { MatrixLike } from "@vl/core";
import {
  allocate,
  checkMemory,
  checkObject,
  checkOptionNames,
  integerOption,
  paddedRowBytes,
  putPaddedRows,
  reject,
  runWithModel,
  typeOf,
} from "@vl/core/authoring";
import { type KernelArena, kernel, linkTree, newForest, search } from "./generated/kernel";
import { checkForest } from "./model";
import { checkPoints, searchBytes } from "./points";
import type { Coordinates, KdForest, KdforestQueryOptions, Neighbors } from "./types";

const BLOCK_BYTES = 262144;

function upload(arena: KernelArena, forest: KdForest): number {
  checkForest(forest);
  const { points, trees } = forest;
  const { rows, cols } = points;
  const Type = typeOf(points.data);
  arena.expect(searchBytes(points, trees));
  const handle = newForest(arena, {
    points: putPaddedRows(arena, points, Type),
    count: rows,
    rowBytes: paddedRowBytes(cols, Type),
    valueBytes: Type.BYTES_PER_ELEMENT,
    isL1: forest.metric === "l1",
    trees,
  });
  for (let tree = 0; tree < trees; tree++) {
    const order = arena.put(forest.order.subarray(tree * rows, (tree + 1) * rows));
    const [axes, lowSizes, thresholds] = [forest.axes, forest.lowSizes, forest.thresholds].map((all) =>
      arena.put(all.subarray(tree * (rows - 1), (tree + 1) * (rows - 1))),
    );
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
    kernel,
    "kdforestQuery",
    forest,
    (arena) => upload(arena, forest),
    (arena, handle) => {
      const { points } = forest;
      const Type = typeOf(points.data);
      const { data, rows, cols } = checkPoints("queries", queries, Type);
      if (rows > 0 && cols !== points.cols)
        reject("INVALID_INPUT", "queries.cols", `${points.cols}, as in the forest`, cols);
      checkMemory(`Finding ${k} neighbours for ${rows} queries`, 12 * rows * k);
      const indices = allocate(Int32Array, rows * k);
      const distances = allocate(Float64Array, rows * k);
      const blockRows = Math.ceil(BLOCK_BYTES / (paddedRowBytes(cols, Type) + 12 * k));
      let comparisons = 0;
      for (let first = 0; first < rows; first += blockRows) {
        const count = Math.min(blockRows, rows - first);
        const block = putPaddedRows(
          arena,
          { data: data.subarray(first * cols, (first + count) * cols), rows: count, cols },
          Type,
        );
        const [distancesAt, indicesAt] = [arena.reserve(8 * count * k), arena.reserve(4 * count * k)];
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
        arena.release(block);
      }
      return {
        indices: { data: indices, rows, cols: k },
        distances: { data: distances, rows, cols: k },
        comparisons,
      };
    },
  );
}
