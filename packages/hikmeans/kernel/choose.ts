// Finds the nearest child for each row that has reached a node, eight, four or one at a time.
import { reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { widenRow } from "@vl/core/kernel/byte-rows";
import { nearestToEight, packRivals, reserveTiles, suitsTiles, transposeFour } from "./eight-rows";
import { Centres, nearestToFour, nearestToOne, widenFour } from "./nearest";

/** Fewer rows than this do not repay filling eight lanes. */
const LEAST_OF_EIGHT: usize = 6;

@unmanaged
export class Chooser {
  /** The block of rows on its way down. */
  rows: usize;
  /** u32 for each listed row, with room for eight more: its nearest child. */
  chosen: usize;
  /** Room for eight rows as i16, and for a node's tiles. */
  wide: usize;
  tiles: usize;
}

/** No node has more than `centres`. */
export function newChooser(centres: usize, stride: usize): Chooser {
  const chooser = changetype<Chooser>(reserveArray<u8>(offsetof<Chooser>()));
  chooser.wide = reserveArray<i16>((stride + 8) * 8);
  chooser.tiles = reserveTiles(centres, stride);
  return chooser;
}

function endsOf(row: usize, stride: usize): u32 {
  return load<u32>(row) ^ load<u32>(row + stride - 4);
}

function endsOfFour(rows: usize, list: usize, stride: usize): u32 {
  const early =
    endsOf(rows + load<u32>(list) * stride, stride) ^ endsOf(rows + load<u32>(list, 4) * stride, stride);
  return (
    early ^
    endsOf(rows + load<u32>(list, 8) * stride, stride) ^
    endsOf(rows + load<u32>(list, 12) * stride, stride)
  );
}

const TOUCHED: usize = memory.data(4);

/** Without a loop, so that the processor waits for all the rows at once. */
function prefetchEight(rows: usize, list: usize, stride: usize): void {
  store<u32>(TOUCHED, endsOfFour(rows, list, stride) ^ endsOfFour(rows, list + 16, stride));
}

/** Returns how many of the rows it took. */
function chooseByEights(chooser: Chooser, node: Centres, list: usize, count: usize): usize {
  const rows = chooser.rows;
  const stride = node.stride;
  const last = count - 1;
  packRivals(node, chooser.tiles);
  let first: usize = 0;
  for (; first + LEAST_OF_EIGHT <= count; first += 8) {
    for (let half: usize = 0; half < 8; half += 4) {
      const a = rows + get<u32>(list, first + half) * stride;
      const b = rows + get<u32>(list, first + half + 1) * stride;
      const c = rows + get<u32>(list, min(first + half + 2, last)) * stride;
      const d = rows + get<u32>(list, min(first + half + 3, last)) * stride;
      transposeFour(a, b, c, d, stride, chooser.wide + half * 4);
    }
    if (first + 8 < count) prefetchEight(rows, list + min(first + 8, count - 8) * 4, stride);
    nearestToEight(node, chooser.tiles, chooser.wide, chooser.chosen + first * 4);
  }
  return first;
}

/** `list` has `count` u32 row numbers. */
export function chooseChildren(chooser: Chooser, node: Centres, list: usize, count: usize): void {
  const rows = chooser.rows;
  const wide = chooser.wide;
  const stride = node.stride;
  const last = count - 1;
  let first = count >= LEAST_OF_EIGHT && suitsTiles(node) ? chooseByEights(chooser, node, list, count) : 0;
  for (; first < last; first += 4) {
    const a = rows + get<u32>(list, first) * stride;
    const b = rows + get<u32>(list, first + 1) * stride;
    const c = rows + get<u32>(list, min(first + 2, last)) * stride;
    const d = rows + get<u32>(list, min(first + 3, last)) * stride;
    widenFour(a, b, c, d, stride, wide);
    v128.store(chooser.chosen + first * 4, nearestToFour(node, wide));
  }
  if (first === last) {
    const norm = widenRow(rows + get<u32>(list, last) * stride, stride, wide, 1);
    set<u32>(chooser.chosen, last, nearestToOne(node, wide, norm));
  }
}
