// Whether arrays of the right lengths are trees over their points. An exact search relies on all of it.
import type { KdForest } from "./types";

/** A node on the way down, with the bounds that its axis had above it. */
interface Visit {
  at: number;
  size: number;
  isOnHighSide: boolean;
  low: number;
  high: number;
}

/** Walks a tree with the cell that it is in, and checks each leaf's point on the axes that bound the cell. */
function splitFaultOf(forest: KdForest, tree: number): string | undefined {
  const { order, axes, lowSizes, thresholds } = forest;
  const { data, rows, cols } = forest.points;
  const lows = new Float64Array(cols).fill(-Infinity);
  const highs = new Float64Array(cols).fill(Infinity);
  const bounded: number[] = [];
  const path: Visit[] = [];
  const first = tree * (rows - 1);
  for (let leaf = 0, at = first, size = rows; leaf < rows; leaf++) {
    for (; size > 1; size = lowSizes[at++]) {
      const axis = axes[at];
      if (lowSizes[at] < 1 || lowSizes[at] >= size || axis >= cols || !Number.isFinite(thresholds[at]))
        return `node ${at - first} of tree ${tree} is not a split`;
      if (lows[axis] === -Infinity && highs[axis] === Infinity) bounded.push(axis);
      path.push({ at, size, isOnHighSide: false, low: lows[axis], high: highs[axis] });
      highs[axis] = Math.min(highs[axis], thresholds[at]);
    }
    const point = order[tree * rows + leaf];
    for (let index = 0; index < bounded.length; index++) {
      const value = data[point * cols + bounded[index]];
      if (value < lows[bounded[index]] || value > highs[bounded[index]])
        return `point ${point} is on the wrong side of a threshold in tree ${tree}`;
    }
    while (path.length > 0) {
      const visit = path[path.length - 1];
      const axis = axes[visit.at];
      highs[axis] = visit.high;
      if (!visit.isOnHighSide) {
        visit.isOnHighSide = true;
        lows[axis] = Math.max(visit.low, thresholds[visit.at]);
        size = visit.size - lowSizes[visit.at];
        break;
      }
      lows[axis] = visit.low;
      if (visit.low === -Infinity && visit.high === Infinity) bounded.pop();
      path.pop();
    }
  }
  return undefined;
}

export function faultOf(forest: KdForest): string | undefined {
  const { rows } = forest.points;
  const lastTreeOf = new Int32Array(rows).fill(-1);
  for (let tree = 0; tree < forest.trees; tree++) {
    for (const point of forest.order.subarray(tree * rows, (tree + 1) * rows)) {
      if (!(lastTreeOf[point] < tree)) return `tree ${tree} does not list each point once`;
      lastTreeOf[point] = tree;
    }
    const fault = splitFaultOf(forest, tree);
    if (fault) return fault;
  }
  return undefined;
}
