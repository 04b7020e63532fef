// Distances from byte vectors to all of a set of others.
import { reserve, reserveArray } from "./arena";
import { roundUp, set } from "./array";
import { addDot, distancesFromDots, sumEach, widenRow } from "./byte-rows";

/** Wide rows in groups of four, [group][8 columns][row of the group], which one pointer can walk. */
@unmanaged
export class Panel {
  stride: usize;
  /** The number of rows, rounded up to a multiple of 8. */
  paddedCount: usize;
  tiles: usize;
  /** u32 squared lengths. Padding has 2³¹, which keeps it further away than any row. */
  norms: usize;
  /** Two wide rows, interleaved by 8 columns. */
  pair: usize;
  /** u32 [2][paddedCount]: what `measurePair` gives. */
  distances: usize;
}

export function newPanel(count: usize, stride: usize): Panel {
  const panel = changetype<Panel>(reserveArray<u8>(offsetof<Panel>()));
  panel.stride = stride;
  panel.paddedCount = roundUp(count, 8);
  panel.tiles = reserve(<f64>panel.paddedCount * <f64>stride * 2);
  memory.fill(panel.tiles + (count & ~3) * stride * 2, 0, (panel.paddedCount - (count & ~3)) * stride * 2);
  panel.norms = reserveArray<u32>(panel.paddedCount);
  panel.pair = reserveArray<i16>(stride * 2);
  panel.distances = reserveArray<u32>(panel.paddedCount * 2);
  for (let row = count; row < panel.paddedCount; row++) set<u32>(panel.norms, row, 0x80000000);
  memory.fill(panel.distances, 0xff, panel.paddedCount * 8);
  return panel;
}

export function setPanelRow(panel: Panel, index: usize, row: usize): void {
  const target = panel.tiles + (index & ~3) * panel.stride * 2 + (index & 3) * 16;
  set<u32>(panel.norms, index, widenRow(row, panel.stride, target, 4));
}

/** The squared distances from two rows to the first `count` of the panel's, in tiles of 2 by 4. */
export function measurePair(panel: Panel, count: usize, first: usize, second: usize): void {
  const pair = panel.pair;
  const pairEnd = pair + panel.stride * 4;
  const firstNorm = widenRow(first, panel.stride, pair, 2);
  const secondNorm = widenRow(second, panel.stride, pair + 16, 2);
  let tile = panel.tiles;
  for (let offset: usize = 0; offset < count * 4; offset += 16) {
    let a0 = i32x4.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    let at = pair;
    do {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const c0 = v128.load(tile);
      const c1 = v128.load(tile, 16);
      const c2 = v128.load(tile, 32);
      const c3 = v128.load(tile, 48);
      a0 = addDot(a0, a, c0);
      b0 = addDot(b0, b, c0);
      a1 = addDot(a1, a, c1);
      b1 = addDot(b1, b, c1);
      a2 = addDot(a2, a, c2);
      b2 = addDot(b2, b, c2);
      a3 = addDot(a3, a, c3);
      b3 = addDot(b3, b, c3);
      tile += 64;
      at += 32;
    } while (at < pairEnd);
    const norms = v128.load(panel.norms + offset);
    v128.store(panel.distances + offset, distancesFromDots(firstNorm, norms, sumEach(a0, a1, a2, a3)));
    v128.store(
      panel.distances + panel.paddedCount * 4 + offset,
      distancesFromDots(secondNorm, norms, sumEach(b0, b1, b2, b3)),
    );
  }
}

export function panelOf(rows: usize, count: usize, stride: usize): Panel {
  const panel = newPanel(count, stride);
  for (let index: usize = 0; index < count; index++) setPanelRow(panel, index, rows + index * stride);
  return panel;
}
