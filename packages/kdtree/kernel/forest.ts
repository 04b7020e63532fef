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
  /** Tree after tree, `count` − 1 nodes each, in their saved order. */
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

/** The child that a search of a tree starts from: its first node, or the only point. */
export function rootOf(forest: Forest, tree: usize): i32 {
  return forest.count > 1 ? <i32>(tree * (forest.count - 1)) : ~0;
}

/** A node on the way down, and how many of its sides have been entered. */
@unmanaged
class Visit {
  node: u32;
  start: u32;
  end: u32;
  sides: u32;
}

function pushVisit(top: usize, node: u32, start: u32, end: u32): usize {
  v128.store(top, i32x4(node, start, end, 0));
  return top + offsetof<Visit>();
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
  const root = rootOf(forest, tree);
  for (let top = root < 0 ? stack : pushVisit(stack, 0, 0, forest.count); top > stack; ) {
    const visit = changetype<Visit>(top - offsetof<Visit>());
    const index = <u32>root + visit.node;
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
    const child = visit.node + (side ? lowSize : 1);
    set<f64>(extent, 1 - side, threshold);
    set<i32>(node, side, end - start > 1 ? root + <i32>child : ~get<i32>(order, start));
    if (end - start > 1) top = pushVisit(top, child, start, end);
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
  forest.nodes = reserve(nodes * <f64>nodeBytes(valueBytes));
  forest.extents = reserve(nodes * 16);
  forest.seen = reserveZeros<u32>(count / 32 + 1);
  forest.visits = reserveArray<u32>(count + 1);
  forest.pending = newPending(nodes);
  return forest;
}
