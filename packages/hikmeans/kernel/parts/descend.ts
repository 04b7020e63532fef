// The descent of a finished tree. Centres are numbered through the whole tree, and each node's are consecutive.
//
// A block of rows goes down depth first, sorted by child at each node. So a node's centres are fetched
// once for all the rows that reach it, and those rows are compared four at a time.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { widenRow } from "@vl/core/kernel/byte-rows";
import { Centres, nearestToFour, nearestToOne, widenFour } from "../nearest";

export { spreadRows } from "@vl/core/kernel/byte-rows";

@unmanaged
class Tree {
  centres: usize;
  stride: usize;
  depth: usize;
  /** u32 per node and one more: its first centre. */
  starts: usize;
  /** u32 per centre above the last level: the node below it. */
  children: usize;
  /** u32 per centre: its squared length. */
  norms: usize;
  /** u32 per centre, for sorting rows. All are 0 between calls. */
  tallies: usize;
  /** Room for four rows as i16. */
  wide: usize;
  /** The block on its way down, and its paths. */
  rows: usize;
  paths: usize;
}

export function loadTree(
  centres: usize,
  count: usize,
  stride: usize,
  depth: usize,
  starts: usize,
  children: usize,
): Tree {
  const tree = changetype<Tree>(reserveArray<u8>(offsetof<Tree>()));
  tree.centres = centres;
  tree.stride = stride;
  tree.depth = depth;
  tree.starts = starts;
  tree.children = children;
  tree.norms = reserveArray<u32>(count);
  tree.tallies = reserveZeros<u32>(count);
  tree.wide = reserveArray<i16>(stride * 4);
  for (let centre: usize = 0; centre < count; centre++)
    set<u32>(tree.norms, centre, widenRow(centres + centre * stride, stride, tree.wide, 1));
  return tree;
}

const NODE: usize = memory.data(16);
const NEAREST: usize = memory.data(16);

/** Finds the step of each row in a list of u32 row numbers. `steps` is one level's column of the paths. */
function chooseChildren(tree: Tree, node: Centres, list: usize, count: usize, steps: usize): void {
  const rows = tree.rows;
  const stride = tree.stride;
  for (let first: usize = 0; first < count; first += 4) {
    const last = count - 1;
    const a = rows + get<u32>(list, first) * stride;
    if (first === last)
      set<u32>(NEAREST, 0, nearestToOne(node, tree.wide, widenRow(a, stride, tree.wide, 1)));
    else {
      const b = rows + get<u32>(list, first + 1) * stride;
      const c = rows + get<u32>(list, min(first + 2, last)) * stride;
      const d = rows + get<u32>(list, min(first + 3, last)) * stride;
      widenFour(a, b, c, d, stride, tree.wide);
      v128.store(NEAREST, nearestToFour(node, tree.wide));
    }
    for (let index = first; index < min(first + 4, count); index++)
      set<u32>(steps, get<u32>(list, index) * tree.depth, get<u32>(NEAREST, index - first));
  }
}

/** A counting sort of the rows by their steps. Each tally is left at the end of its child's rows. */
function sortByChild(
  tree: Tree,
  list: usize,
  count: usize,
  steps: usize,
  tallies: usize,
  children: usize,
  sorted: usize,
): void {
  const depth = tree.depth;
  for (let index: usize = 0; index < count; index++) {
    const child = get<u32>(steps, get<u32>(list, index) * depth);
    set<u32>(tallies, child, get<u32>(tallies, child) + 1);
  }
  let start: u32 = 0;
  for (let child: usize = 0; child < children; child++) {
    const size = get<u32>(tallies, child);
    set<u32>(tallies, child, start);
    start += size;
  }
  for (let index: usize = 0; index < count; index++) {
    const row = get<u32>(list, index);
    const child = get<u32>(steps, row * depth);
    const place = get<u32>(tallies, child);
    set<u32>(sorted, place, row);
    set<u32>(tallies, child, place + 1);
  }
}

/** `spare` has room for the list; the two swap at each level. */
function visit(tree: Tree, nodeIndex: usize, level: usize, list: usize, spare: usize, count: usize): void {
  const first = get<u32>(tree.starts, nodeIndex);
  const children = get<u32>(tree.starts, nodeIndex + 1) - first;
  if (!children) return;
  const node = changetype<Centres>(NODE);
  node.values = tree.centres + first * tree.stride;
  node.norms = tree.norms + first * 4;
  node.count = children;
  node.stride = tree.stride;
  const steps = tree.paths + level * 4;
  chooseChildren(tree, node, list, count, steps);
  if (level + 1 === tree.depth) return;

  const tallies = tree.tallies + first * 4;
  sortByChild(tree, list, count, steps, tallies, children, spare);
  let start: usize = 0;
  for (let child: usize = 0; child < children; child++) {
    const end = get<u32>(tallies, child);
    set<u32>(tallies, child, 0);
    const below = get<u32>(tree.children, first + child);
    if (end > start) visit(tree, below, level + 1, spare + start * 4, list + start * 4, end - start);
    start = end;
  }
}

/** Writes a path of `depth` u32 for each row. Below an empty node it is all 0. */
export function descend(tree: Tree, rows: usize, count: usize, paths: usize): void {
  const list = reserveArray<u32>(count * 2);
  for (let row: usize = 0; row < count; row++) set<u32>(list, row, <u32>row);
  memory.fill(paths, 0, count * tree.depth * 4);
  tree.rows = rows;
  tree.paths = paths;
  visit(tree, 0, 0, list, list + count * 4, count);
}
