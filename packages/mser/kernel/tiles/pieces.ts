// A tile's own tree: each slot that holds a pixel is a piece.
import { bump, get, set } from "@vl/core/kernel/array";
import { ensureRoom } from "@vl/core/kernel/list";
import { chainOf, Graft, slotOf } from "./branches";
import { FIRST_SLOT, LEVELS, PIECE_BYTES, Piece, pieceAt, STRIDE, Tile } from "./layout";

function chainOfPixel(chains: usize, basinOf: usize, source: usize): usize {
  return chainOf(chains, get<u16>(basinOf, source));
}

function findRowSlots(tile: Tile, y: usize, rowSlots: usize): void {
  const basinOf = tile.basinOf;
  const chains = tile.chains;
  let pixel = tile.pixels + y * STRIDE;
  let source = tile.sources + y * STRIDE * 2;
  let slots = rowSlots;
  const end = pixel + tile.width;
  for (; pixel + 8 <= end; pixel += 8, source += 16, slots += 16) {
    const first = slotOf(chainOfPixel(chains, basinOf, load<u16>(source)), pixel);
    v128.store(slots, i16x8.splat(<i16>first));
    if (load<u64>(pixel) === rotl<u64>(load<u64>(pixel), 8)) continue;
    store<u16>(slots, slotOf(chainOfPixel(chains, basinOf, load<u16>(source, 2)), pixel + 1), 2);
    store<u16>(slots, slotOf(chainOfPixel(chains, basinOf, load<u16>(source, 4)), pixel + 2), 4);
    store<u16>(slots, slotOf(chainOfPixel(chains, basinOf, load<u16>(source, 6)), pixel + 3), 6);
    store<u16>(slots, slotOf(chainOfPixel(chains, basinOf, load<u16>(source, 8)), pixel + 4), 8);
    store<u16>(slots, slotOf(chainOfPixel(chains, basinOf, load<u16>(source, 10)), pixel + 5), 10);
    store<u16>(slots, slotOf(chainOfPixel(chains, basinOf, load<u16>(source, 12)), pixel + 6), 12);
    store<u16>(slots, slotOf(chainOfPixel(chains, basinOf, load<u16>(source, 14)), pixel + 7), 14);
  }
  for (; pixel < end; pixel++, source += 2, slots += 2)
    store<u16>(slots, slotOf(chainOfPixel(chains, basinOf, load<u16>(source)), pixel));
}

/** Four distant pixels at a time: neighbours often share a slot, and would each wait for the last one's count. @apart */
function countSlots(slots: usize, pixels: usize, counts: usize): void {
  const quarter = (pixels >> 2) << 1;
  for (let at = slots, end = slots + quarter; at < end; at += 2) {
    const a = load<u16>(at);
    const b = load<u16>(at + quarter);
    const c = load<u16>(at + 2 * quarter);
    const d = load<u16>(at + 3 * quarter);
    bump<u16>(counts, a, 1);
    bump<u16>(counts, b, 1);
    bump<u16>(counts, c, 1);
    bump<u16>(counts, d, 1);
  }
  for (let pixel = pixels & ~3; pixel < pixels; pixel++) bump<u16>(counts, get<u16>(slots, pixel), 1);
}

/** Writes each pixel's slot to `slots`, row after row, and counts the pixels of each slot. */
export function countPixels(tile: Tile, slots: usize): void {
  for (let y: usize = 0; y < tile.height; y++) findRowSlots(tile, y, slots + 2 * y * tile.width);
  memory.fill(tile.slotCounts, 0, 2 * (tile.slotsEnd + 64));
  countSlots(slots, tile.width * tile.height, tile.slotCounts);
}

function usedAmong16(counts: usize): u64 {
  return <u64>(
    i8x16.bitmask(i8x16.gt_s(i8x16.narrow_i16x8_s(v128.load(counts), v128.load(counts, 16)), i8x16.splat(0)))
  );
}

export function pieceOfSlot(tile: Tile, pieces: usize, slot: usize): Piece {
  return pieceAt(pieces + <usize>get<u16>(tile.slotCounts, slot) * PIECE_BYTES);
}

/** Appends the tile's pieces to the list that ends at `pieces`, with `top` above them. Returns the new end. */
export function appendPieces(tile: Tile, pieces: usize, top: Piece): usize {
  const counts = tile.slotCounts;
  const levels = tile.slotLevels;
  ensureRoom(pieces, tile.width * tile.height * PIECE_BYTES);
  let end = pieces;
  let count: u32 = 0;
  for (let block: usize = FIRST_SLOT; block < tile.slotsEnd; block += 64) {
    const at = counts + 2 * block;
    let bits = usedAmong16(at) | (usedAmong16(at + 32) << 16);
    for (bits |= (usedAmong16(at + 64) << 32) | (usedAmong16(at + 96) << 48); bits; bits &= bits - 1) {
      const slot = block + <usize>ctz(bits);
      const piece = pieceAt(end);
      end += PIECE_BYTES;
      piece.parent = pieceAt(end);
      piece.own = get<u16>(counts, slot);
      piece.level = get<u8>(levels, slot);
      piece.slot = <u16>slot;
      set<u16>(counts, slot, <u16>count);
      count++;
    }
  }
  // Every branch but the trunk has its minimum in its first slot, so the piece before that ends the one before.
  set<u16>(counts, tile.slotsEnd, <u16>count);
  const lastPieces = pieces - PIECE_BYTES;
  pieceOfSlot(tile, lastPieces, FIRST_SLOT + LEVELS).parent = top;
  for (let at = tile.joins; at < tile.joinsEnd; at += offsetof<Graft>()) {
    const graft = changetype<Graft>(at);
    pieceOfSlot(tile, lastPieces, graft.end).parent = pieceOfSlot(tile, pieces, graft.onto);
  }
  return end;
}
