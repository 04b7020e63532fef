import type { MatrixLike } from "@vl/core";
import {
  allocate,
  allocateCopy,
  checkOptionNames,
  checkSize,
  choiceOption,
  integerOption,
  paddedRowBytes,
  putPaddedRows,
  randomOption,
  typeOf,
} from "@vl/core/authoring";
import { buildKernel, buildTree } from "./generated/kernel";
import { checkPoints, MAX_TREES, searchBytes } from "./points";
import type { Coordinates, KdForest, KdforestOptions } from "./types";

const MOST_CANDIDATE_AXES = 5;

/**
 * Indexes points for nearest-neighbour search.
 * @example const forest = kdforest(descriptors, { trees: 4 });
 */
export function kdforest(data: MatrixLike<Coordinates>, options: KdforestOptions = {}): KdForest {
  const matrix = checkPoints("data", data);
  const rows = checkSize("data.rows", matrix.rows);
  const { cols } = matrix;
  checkOptionNames(options, ["trees", "split", "metric", "seed", "random"]);
  const { trees = 1, split = "median", metric = "squared-l2" } = options;
  integerOption("trees", trees, 1, MAX_TREES);
  choiceOption("split", split, ["median", "mean"]);
  choiceOption("metric", metric, ["squared-l2", "l1"]);
  const random = randomOption(options);
  const Type = typeOf(matrix.data);

  return buildKernel.run(`A forest of ${trees} on ${rows} × ${cols}`, (arena) => {
    arena.expect(searchBytes(matrix, trees));
    const points = putPaddedRows(arena, matrix, Type);
    const order = arena.reserve(4 * rows);
    const axes = arena.reserve(4 * rows);
    const lowSizes = arena.reserve(4 * rows);
    const thresholds = arena.reserve(8 * rows);
    const nodes = rows - 1;
    const forest: KdForest = {
      metric,
      trees,
      points: { data: allocateCopy(Type, matrix.data) as KdForest["points"]["data"], rows, cols },
      order: allocate(Uint32Array, trees * rows),
      axes: allocate(Uint32Array, trees * nodes),
      lowSizes: allocate(Uint32Array, trees * nodes),
      thresholds: allocate(Float64Array, trees * nodes),
    };
    const candidates = Math.min(trees, MOST_CANDIDATE_AXES);
    for (let tree = 0; tree < trees; tree++) {
      buildTree(arena, {
        points,
        count: rows,
        cols,
        rowBytes: paddedRowBytes(cols, Type),
        valueBytes: Type.BYTES_PER_ELEMENT,
        candidates,
        byMean: split === "mean",
        seed: random.uint32(),
        order,
        axes,
        lowSizes,
        thresholds,
      });
      forest.order.set(arena.view(Uint32Array, order, rows), tree * rows);
      forest.axes.set(arena.view(Uint32Array, axes, nodes), tree * nodes);
      forest.lowSizes.set(arena.view(Uint32Array, lowSizes, nodes), tree * nodes);
      forest.thresholds.set(arena.view(Float64Array, thresholds, nodes), tree * nodes);
    }
    return forest;
  });
}
