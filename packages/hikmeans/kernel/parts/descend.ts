// The descent of a finished tree.
//
// Centres are numbered through the whole tree, and each node's are consecutive. They stay bytes, which
// halves the memory that a descent must fetch.
import { reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { addDot, distancesFromDots, dotFour, leastLane, sumEach, widenRow } from "@vl/core/kernel/byte-rows";

export { spreadRows } from "@vl/core/kernel/byte-rows";

const GROUP_ROWS: usize = 32;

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
  /** The rows on their way down: as i16, their u32 squared lengths, and the u32 node that each has reached. */
  wide: usize;
  rowNorms: usize;
  nodes: usize;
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
  tree.wide = reserveArray<i16>(stride * GROUP_ROWS);
  tree.rowNorms = reserveArray<u32>(GROUP_ROWS);
  tree.nodes = reserveArray<u32>(GROUP_ROWS);
  for (let centre: usize = 0; centre < count; centre++)
    set<u32>(tree.norms, centre, widenRow(centres + centre * stride, stride, tree.wide, 1));
  return tree;
}

/** `dotFour` for the last one or two centres of a node. */
function dotTwo(wide: usize, a: usize, b: usize, stride: usize): v128 {
  let sumA = i32x4.splat(0);
  let sumB = sumA;
  let column: usize = 0;
  do {
    const values = v128.load(wide + column * 2);
    sumA = addDot(sumA, values, v128.load8x8_u(a + column));
    sumB = addDot(sumB, values, v128.load8x8_u(b + column));
    column += 8;
  } while (column < stride);
  return sumEach(sumA, sumB, sumA, sumB);
}

function nearestOf(tree: Tree, wide: usize, norm: u32, first: usize, count: usize): u32 {
  const stride = tree.stride;
  const last = tree.centres + (first + count - 1) * stride;
  let least = i32x4.splat(-1);
  let best = i32x4.splat(0);
  let centres = i32x4(0, 1, 2, 3);
  let centre: usize = 0;
  do {
    const a = tree.centres + (first + centre) * stride;
    const dots =
      count - centre > 2
        ? dotFour<i16, u8>(wide, a, a + stride, a + stride * 2, min(a + stride * 3, last), stride)
        : dotTwo(wide, a, last, stride);
    const isPadding = i32x4.ge_s(centres, i32x4.splat(<i32>count));
    const distances = v128.or(
      distancesFromDots(norm, v128.load(tree.norms + (first + centre) * 4), dots),
      isPadding,
    );
    best = i32x4.max_u(best, v128.and(centres, i32x4.lt_u(distances, least)));
    least = i32x4.min_u(least, distances);
    centres = i32x4.add(centres, i32x4.splat(4));
    centre += 4;
  } while (centre < count);
  return i32x4.extract_lane(leastLane(v128.or(best, i32x4.ne(least, leastLane(least)))), 0);
}

/** Rows go down together a level at a time, so that each one's wait for its node overlaps with the others' work. */
function descendGroup(tree: Tree, rows: usize, count: usize, paths: usize): void {
  const wideBytes = tree.stride * 2;
  for (let index: usize = 0; index < count; index++) {
    set<u32>(
      tree.rowNorms,
      index,
      widenRow(rows + index * tree.stride, tree.stride, tree.wide + index * wideBytes, 1),
    );
    set<u32>(tree.nodes, index, 0);
  }
  for (let level: usize = 0; level < tree.depth; level++) {
    for (let index: usize = 0; index < count; index++) {
      const node = get<u32>(tree.nodes, index);
      const first = get<u32>(tree.starts, node);
      const size = get<u32>(tree.starts, node + 1) - first;
      const nearest = size
        ? nearestOf(tree, tree.wide + index * wideBytes, get<u32>(tree.rowNorms, index), first, size)
        : 0;
      set<u32>(paths, index * tree.depth + level, nearest);
      if (size) set<u32>(tree.nodes, index, get<u32>(tree.children, first + nearest));
    }
  }
}

/** Writes a path of `depth` u32 for each row. Below an empty node it is all 0. */
export function descend(tree: Tree, rows: usize, count: usize, paths: usize): void {
  for (let first: usize = 0; first < count; first += GROUP_ROWS) {
    descendGroup(
      tree,
      rows + first * tree.stride,
      min(GROUP_ROWS, count - first),
      paths + first * tree.depth * 4,
    );
  }
}
