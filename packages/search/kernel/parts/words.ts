// A beam search down a vocabulary tree. Centres are numbered through the whole tree, and each node's are consecutive.
import { reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { distanceToWide, widenRow } from "@vl/core/kernel/byte-rows";

export { spreadRows } from "@vl/core/kernel/byte-rows";

// A beam is a list of places, nearest first, each of three u32.
const DISTANCE = 0;
const CENTRE = 4;
const WORD = 8;
const PLACE_BYTES: usize = 12;

@unmanaged
class Tree {
  centres: usize;
  stride: usize;
  k: u32;
  depth: usize;
  /** Two u32 for each centre above the last level: the first centre of the node below it, and how many that has. */
  below: usize;
  rootSize: u32;
}

export function loadTree(
  centres: usize,
  stride: usize,
  k: u32,
  depth: usize,
  below: usize,
  rootSize: u32,
): Tree {
  const tree = changetype<Tree>(reserveArray<u8>(offsetof<Tree>()));
  tree.centres = centres;
  tree.stride = stride;
  tree.k = k;
  tree.depth = depth;
  tree.below = below;
  tree.rootSize = rootSize;
  return tree;
}

/** Offers a node's centres to a beam. An unused place is infinitely far. */
function offer(tree: Tree, wide: usize, first: u32, size: u32, word: u32, beam: usize, width: usize): void {
  const last = beam + (width - 1) * PLACE_BYTES;
  for (let child: u32 = 0; child < size; child++) {
    const distance = distanceToWide(tree.centres + <usize>(first + child) * tree.stride, wide, tree.stride);
    if (distance >= load<u32>(last, DISTANCE)) continue;
    let place = last;
    for (; place > beam && load<u32>(place - PLACE_BYTES, DISTANCE) > distance; place -= PLACE_BYTES) {
      store<u64>(place, load<u64>(place - PLACE_BYTES));
      store<u32>(place, load<u32>(place - PLACE_BYTES, WORD), WORD);
    }
    store<u32>(place, distance, DISTANCE);
    store<u32>(place, first + child, CENTRE);
    store<u32>(place, word * tree.k + child, WORD);
  }
}

function isUsed(place: usize): bool {
  return load<u32>(place, DISTANCE) !== u32.MAX_VALUE;
}

/** Writes `width` pairs of u32 for each row: a squared distance, which is all ones for none, and a word. */
export function nearestWords(tree: Tree, rows: usize, count: usize, width: usize, found: usize): void {
  const beamBytes = width * PLACE_BYTES;
  const wide = reserveArray<i16>(tree.stride);
  let beam = reserveArray<u8>(beamBytes);
  let above = reserveArray<u8>(beamBytes);
  for (let row: usize = 0; row < count; row++) {
    widenRow(rows + row * tree.stride, tree.stride, wide, 1);
    memory.fill(beam, 255, beamBytes);
    offer(tree, wide, 0, tree.rootSize, 0, beam, width);
    for (let level: usize = 1; level < tree.depth; level++) {
      const spare = above;
      above = beam;
      beam = spare;
      memory.fill(beam, 255, beamBytes);
      for (let place = above; place < above + beamBytes && isUsed(place); place += PLACE_BYTES) {
        const node = tree.below + 8 * <usize>load<u32>(place, CENTRE);
        offer(tree, wide, get<u32>(node, 0), get<u32>(node, 1), load<u32>(place, WORD), beam, width);
      }
    }
    for (let rank: usize = 0; rank < width; rank++) {
      set<u32>(found, 2 * (row * width + rank), load<u32>(beam + rank * PLACE_BYTES, DISTANCE));
      set<u32>(found, 2 * (row * width + rank) + 1, load<u32>(beam + rank * PLACE_BYTES, WORD));
    }
  }
}
