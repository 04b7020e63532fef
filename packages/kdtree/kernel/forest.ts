// A forest laid out for searching.
import { release, reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { newPending, Pending } from "./pending";

// A node is its two i32 children (a node, or the complement of a point), its u32 axis, and its
// threshold: f32, or f64 at offset 16 for points of doubles. For bytes, four u8 take its place: where the low side
// ends and the high side starts, and where the cell ends and starts, so that a step needs nothing else.
export const AXIS_AT: usize = 8;
export const SPLIT_AT: usize = 12;
/** Set in the axis if an ancestor splits the same one, and the node's `extents` matter. */
export const IS_BOUNDED: u32 = 0x80000000;

@unmanaged
export class Forest {
  points: usize;
  count: usize;
  rowBytes: usize;
  valueBytes: u32;
  isL1: bool;
  trees: usize;
  /** Per tree, a child that is its root. */
  roots: usize;
  nodeCount: u32;
  nodes: usize;
  /** Two f64 per node: where its cell starts and ends on its axis. Rarely needed, so kept apart. */
  extents: usize;
  /** For one query: a bit per point that has been measured, those points as u32, and the subtrees that wait. */
  seen: usize;
  visits: usize;
  visited: usize;
  pending: Pending;
}

export function nodeBytes(valueBytes: usize): usize {
  return valueBytes === 8 ? 24 : 16;
}

/** A saved node on the way down, the node that it becomes, and how many of its sides have been entered. */
@unmanaged
class Visit {
  node: u32;
  index: u32;
  start: u32;
  end: u32;
  sides: u32;
}

/** The child that stands for a range of a tree. If that is a node, `top` is filled in for visiting it. */
function childFor(forest: Forest, order: usize, top: usize, node: u32, start: u32, end: u32): i32 {
  if (end - start === 1) return ~get<i32>(order, start);
  const visit = changetype<Visit>(top);
  visit.node = node;
  visit.index = forest.nodeCount++;
  visit.start = start;
  visit.end = end;
  visit.sides = 0;
  return visit.index;
}

/** The last byte value up to `end`, and above it the first from `start` on. */
function bytesAround(end: f64, start: f64): u32 {
  return <u32>max(0, min(floor(end), 255)) | ((<u32>max(0, min(ceil(start), 255))) << 8);
}

function writeNode(forest: Forest, index: u32, axis: u32, threshold: f64, extent: usize): void {
  const node = forest.nodes + index * nodeBytes(forest.valueBytes);
  const isBounded = isFinite(load<f64>(extent)) || isFinite(load<f64>(extent, 8));
  store<u32>(node, isBounded ? axis | IS_BOUNDED : axis, AXIS_AT);
  if (forest.valueBytes === 8) store<f64>(node, threshold, 16);
  else if (forest.valueBytes === 4) store<f32>(node, <f32>threshold, SPLIT_AT);
  else
    store<u32>(
      node,
      bytesAround(threshold, threshold) | (bytesAround(load<f64>(extent, 8), load<f64>(extent)) << 16),
      SPLIT_AT,
    );
  if (isBounded) v128.store(forest.extents + index * 16, v128.load(extent));
}

/** Adds a tree from its saved arrays, which must be valid. */
export function linkTree(
  forest: Forest,
  tree: u32,
  cols: usize,
  order: usize,
  axes: usize,
  lowSizes: usize,
  thresholds: usize,
): void {
  const cell = reserveArray<v128>(cols);
  const stack = reserve(<f64>forest.count * <f64>offsetof<Visit>());
  for (let axis: usize = 0; axis < cols; axis++) v128.store(cell + axis * 16, f64x2(-Infinity, Infinity));
  const root = childFor(forest, order, stack, 0, 0, forest.count);
  set<i32>(forest.roots, tree, root);
  for (let top = root < 0 ? stack : stack + offsetof<Visit>(); top > stack; ) {
    const visit = changetype<Visit>(top - offsetof<Visit>());
    const index = visit.index;
    const node = forest.nodes + index * nodeBytes(forest.valueBytes);
    const extent = cell + get<u32>(axes, visit.node) * 16;
    const threshold = get<f64>(thresholds, visit.node);
    const side = visit.sides++;
    if (side === 0) writeNode(forest, index, get<u32>(axes, visit.node), threshold, extent);
    else
      v128.store(
        extent,
        load<u32>(node, AXIS_AT) & IS_BOUNDED
          ? v128.load(forest.extents + index * 16)
          : f64x2(-Infinity, Infinity),
      );
    if (side === 2) {
      top -= offsetof<Visit>();
      continue;
    }
    const lowSize = get<u32>(lowSizes, visit.node);
    const start = side ? visit.start + lowSize : visit.start;
    const end = side ? visit.end : visit.start + lowSize;
    const child = childFor(forest, order, top, visit.node + (side ? lowSize : 1), start, end);
    set<f64>(extent, 1 - side, threshold);
    set<i32>(node, side, child);
    if (child >= 0) top += offsetof<Visit>();
  }
  release(cell);
}

export function newForest(
  points: usize,
  count: usize,
  rowBytes: usize,
  valueBytes: u32,
  isL1: bool,
  trees: usize,
): Forest {
  const forest = changetype<Forest>(reserveArray<u8>(offsetof<Forest>()));
  const nodes = <f64>count * <f64>trees;
  forest.points = points;
  forest.count = count;
  forest.rowBytes = rowBytes;
  forest.valueBytes = valueBytes;
  forest.isL1 = isL1;
  forest.trees = trees;
  forest.roots = reserveArray<i32>(trees);
  forest.nodeCount = 0;
  forest.nodes = reserve(nodes * <f64>nodeBytes(valueBytes));
  forest.extents = reserve(nodes * 16);
  forest.seen = reserveZeros<u32>(count / 32 + 1);
  forest.visits = reserveArray<u32>(count + 64);
  forest.pending = newPending(nodes);
  return forest;
}
