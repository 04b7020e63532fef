// The descent of a finished tree. Centres are numbered through the whole tree, and each node's are consecutive.
//
// A block of rows goes down depth first, sorted by child at each node. So a node's centres are fetched
// once for all the rows that reach it, and those rows are compared several at a time.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { bump, countsToStarts, get, set } from "@vl/core/kernel/array";
import { widenRow } from "@vl/core/kernel/byte-rows";
import { Chooser, chooseChildren, newChooser } from "../choose";
import { Centres } from "../nearest";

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
  chooser: Chooser;
  /** The paths of the block on its way down. */
  paths: usize;
}

export function loadTree(
  centres: usize,
  count: usize,
  k: usize,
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
  tree.chooser = newChooser(min(k, count), stride);
  for (let centre: usize = 0; centre < count; centre++)
    set<u32>(tree.norms, centre, widenRow(centres + centre * stride, stride, tree.chooser.wide, 1));
  return tree;
}

const NODE: usize = memory.data(16);

/** `steps` is one level's column of the paths. */
function recordSteps(chosen: usize, list: usize, count: usize, steps: usize, depth: usize): void {
  for (let index: usize = 0; index < count; index++)
    set<u32>(steps, get<u32>(list, index) * depth, get<u32>(chosen, index));
}

/** A counting sort. Each tally is left at the end of its child's rows. */
function sortByChild(
  chosen: usize,
  list: usize,
  count: usize,
  tallies: usize,
  children: usize,
  sorted: usize,
): void {
  for (let index: usize = 0; index < count; index++) bump<u32>(tallies, get<u32>(chosen, index), 1);
  countsToStarts(tallies, children, 0);
  for (let index: usize = 0; index < count; index++)
    set<u32>(sorted, bump<u32>(tallies, get<u32>(chosen, index), 1), get<u32>(list, index));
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
  const chosen = tree.chooser.chosen;
  chooseChildren(tree.chooser, node, list, count);
  recordSteps(chosen, list, count, tree.paths + level * 4, tree.depth);
  if (level + 1 === tree.depth) return;

  const tallies = tree.tallies + first * 4;
  sortByChild(chosen, list, count, tallies, children, spare);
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
  tree.chooser.rows = rows;
  tree.chooser.chosen = reserveArray<u32>(count + 8);
  tree.paths = paths;
  visit(tree, 0, 0, list, list + count * 4, count);
}
