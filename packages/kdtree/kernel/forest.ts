// A forest laid out for searching. Points are kept in the order of the first tree's leaves, and known by their places.
import { release, reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { newSieve, Sieve } from "@vl/core/kernel/nearest/sieve";
import { Coarse, newCoarse } from "./coarse";
import { Node, nodeBytes } from "./node";
import { newPending, Pending } from "./pending";

const SKETCH_SIZE: usize = 32;

@unmanaged
export class Forest {
  points: usize;
  count: usize;
  rowBytes: usize;
  valueBytes: u32;
  isL1: bool;
  trees: usize;
  /** u32: the caller's index for each place, and the place for each index. */
  indices: usize;
  places: usize;
  /** Tree after tree, `count` − 1 nodes each, in their saved order. */
  nodes: usize;
  /** For one query: a bit per point that has been measured, those points as u32, and the subtrees that wait. */
  seen: usize;
  visits: usize;
  visited: usize;
  pending: Pending;
  /** For exact searches in many dimensions; 0 where it cannot help. */
  sieve: Sieve;
  /** For budgeted searches among floats; likewise. */
  coarse: Coarse;
}

/** The child that a search of a tree starts from: its first node, or the only point. */
export function rootOf(forest: Forest, tree: usize): i32 {
  return forest.count > 1 ? <i32>(tree * (forest.count - 1)) : ~0;
}

/** A node on the way down, how many of its sides have been entered, and the cell's bound that the last one replaced. */
@unmanaged
class Visit {
  node: u32;
  start: u32;
  end: u32;
  sides: u32;
  replaced: f64;
}

function pushVisit(top: usize, node: u32, start: u32, end: u32): usize {
  v128.store(top, i32x4(node, start, end, 0));
  return top + offsetof<Visit>();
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
    const node = changetype<Node>(forest.nodes + (<u32>root + visit.node) * nodeBytes(forest.valueBytes));
    node.axis = get<u32>(axes, visit.node);
    const extent = cell + node.axis * 16;
    const threshold = get<f64>(thresholds, visit.node);
    const side = visit.sides++;
    if (side === 0) node.setSplit(forest.valueBytes, threshold, get<f64>(extent, 0), get<f64>(extent, 1));
    else set<f64>(extent, 2 - side, visit.replaced);
    if (side === 2) {
      top -= offsetof<Visit>();
      continue;
    }
    const lowSize = get<u32>(lowSizes, visit.node);
    const start = side ? visit.start + lowSize : visit.start;
    const end = side ? visit.end : visit.start + lowSize;
    const child = visit.node + (side ? lowSize : 1);
    visit.replaced = get<f64>(extent, 1 - side);
    set<f64>(extent, 1 - side, threshold);
    const link = end - start > 1 ? root + <i32>child : ~get<i32>(forest.places, get<u32>(order, start));
    set<i32>(changetype<usize>(node), side, link);
    if (end - start > 1) top = pushVisit(top, child, start, end);
  }
  release(cell);
}

/** Copies `count` padded rows, from the caller's index `first` on, to their places. */
export function placePoints(forest: Forest, rows: usize, first: usize, count: usize): void {
  const rowBytes = forest.rowBytes;
  for (let row: usize = 0; row < count; row++)
    memory.copy(
      forest.points + get<u32>(forest.places, first + row) * rowBytes,
      rows + row * rowBytes,
      rowBytes,
    );
}

function sieveFor(forest: Forest): Sieve {
  if (forest.isL1) return changetype<Sieve>(0);
  return newSieve(forest.points, forest.count, forest.rowBytes, forest.valueBytes, SKETCH_SIZE);
}

/** `order` is the first tree's, and must stay. */
export function newForest(
  order: usize,
  count: usize,
  rowBytes: usize,
  valueBytes: u32,
  isL1: bool,
  trees: usize,
): Forest {
  const forest = changetype<Forest>(reserveArray<u8>(offsetof<Forest>()));
  const nodes = <f64>count * <f64>trees;
  forest.points = reserve(<f64>count * <f64>rowBytes);
  forest.count = count;
  forest.rowBytes = rowBytes;
  forest.valueBytes = valueBytes;
  forest.isL1 = isL1;
  forest.trees = trees;
  forest.indices = order;
  forest.places = reserveArray<u32>(count);
  for (let place: usize = 0; place < count; place++) set<u32>(forest.places, get<u32>(order, place), place);
  forest.nodes = reserve(nodes * <f64>nodeBytes(valueBytes));
  forest.seen = reserveZeros<u32>(count / 32 + 1);
  forest.visits = reserveArray<u32>(count + 1);
  forest.pending = newPending(nodes);
  forest.sieve = sieveFor(forest);
  forest.coarse = newCoarse(count, rowBytes / valueBytes, valueBytes);
  return forest;
}
