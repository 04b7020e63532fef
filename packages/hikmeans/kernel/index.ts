// Training is core's solver, node by node. This adds the descent of a finished tree.
//
// Centres are numbered through the whole tree, and each node's are consecutive. They stay bytes, which
// halves the memory that a descent must fetch.
import { reserveArray } from "@vl/core/kernel/arena";
import { get, roundUp, set } from "@vl/core/kernel/array";
import { distancesFromDots, dotFour, indexOfLeast, widenRow } from "@vl/core/kernel/byte-rows";

export { assign, newSolver, spreadRows, sumOfSquares, update } from "@vl/core/kernel/kmeans/index";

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
  /** The row on its way down, as i16, and its distances to one node's centres. */
  wide: usize;
  distances: usize;
}

export function loadTree(
  centres: usize,
  count: usize,
  stride: usize,
  depth: usize,
  widest: usize,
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
  tree.wide = reserveArray<i16>(stride);
  tree.distances = reserveArray<u32>(widest + 8);
  for (let centre: usize = 0; centre < count; centre++)
    set<u32>(tree.norms, centre, widenRow(centres + centre * stride, stride, tree.wide, 1));
  return tree;
}

function nearestOf(tree: Tree, norm: u32, first: usize, count: usize): u32 {
  const stride = tree.stride;
  const last = tree.centres + (first + count - 1) * stride;
  for (let centre: usize = 0; centre < count; centre += 4) {
    const a = tree.centres + (first + centre) * stride;
    const dots = dotFour<i16, u8>(
      tree.wide,
      a,
      min(a + stride, last),
      min(a + stride * 2, last),
      min(a + stride * 3, last),
      stride,
    );
    const distances = distancesFromDots(norm, v128.load(tree.norms + (first + centre) * 4), dots);
    const isPadding = i32x4.ge_s(i32x4(0, 1, 2, 3), i32x4.splat(<i32>(count - centre)));
    v128.store(tree.distances + centre * 4, v128.or(distances, isPadding));
  }
  return indexOfLeast(tree.distances, roundUp(count, 4));
}

/** Writes a path of `depth` u32 for each row. Below an empty node it is all 0. */
export function descend(tree: Tree, rows: usize, count: usize, paths: usize): void {
  memory.fill(paths, 0, count * tree.depth * 4);
  for (let index: usize = 0; index < count; index++) {
    const norm = widenRow(rows + index * tree.stride, tree.stride, tree.wide, 1);
    let node: u32 = 0;
    for (let level: usize = 0; level < tree.depth; level++) {
      const first = get<u32>(tree.starts, node);
      const size = get<u32>(tree.starts, node + 1) - first;
      if (size === 0) break;
      const nearest = nearestOf(tree, norm, first, size);
      set<u32>(paths, index * tree.depth + level, nearest);
      node = get<u32>(tree.children, first + nearest);
    }
  }
}
