// The search of an 8-bit image, one tile at a time and so within the cache. Tiles go down each strip of columns.
//
// 1. A tile's basins and joins.                                                      basins
// 2. Its joins alone say which component holds a basin at each level: a slot.        branches
// 3. Its pixels are counted into their slots as they lie, which gives its tree.      pieces
// 4. That tree is stitched to those above and to the left.                           stitch
//
// Memory: the image, a u16 slot per pixel, and the pieces and nodes.
import { release, reserveArray } from "@vl/core/kernel/arena";
import { get } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { Search } from "../layout";
import { beginMoments, finishMoments } from "../moments";
import { selectRegions } from "../select";
import { findTileBasins } from "./basins";
import { linkBranches, mergeBasins } from "./branches";
import {
  LEVELS,
  MOST_ROWS,
  PIECE_BYTES,
  Piece,
  pieceAt,
  reserveTile,
  SLOT_LIMIT,
  STRIDE,
  Tile,
  TileRecord,
} from "./layout";
import { sortResults } from "./order";
import { appendPieces, countPixels, pieceOfSlot } from "./pieces";
import { numberNodes, stitch } from "./stitch";
import { lookUpRegions, sweepRow } from "./sweep";

// Many deep basins, as in a halftone, take so many slots that the general path is faster.
const MOST_SLOTS_PER_PIXEL: i64 = 16;
/** How far the first tiles may run over that, for each pixel of the image. */
const SPARE_SLOTS_PER_PIXEL: i64 = 1;

/** Lists the pieces of `count` pixels, whose slots are `step` apart. */
function listEdge(tile: Tile, pieces: usize, slots: usize, step: usize, count: usize, edge: usize): void {
  for (let at: usize = 0; at < count; at++)
    store<Piece>(edge + at * 4, pieceOfSlot(tile, pieces, get<u16>(slots, at * step)));
}

/** Takes as many of `rows` as the slots allow; one always fits. Returns how many to try next. */
function fitTile(tile: Tile, corner: usize, imageWidth: usize, rows: usize): usize {
  let slots = u32.MAX_VALUE;
  for (let tried = rows; slots > SLOT_LIMIT; tried /= 2) {
    tile.height = tried;
    findTileBasins(tile, corner, imageWidth);
    slots = mergeBasins(tile);
  }
  return min(MOST_ROWS, max(1, (tile.height * (SLOT_LIMIT - SLOT_LIMIT / 4)) / slots));
}

/** Writes the slots and a `TileRecord` per tile. Returns the first piece, or 0 on giving up. */
function buildTiledTree(job: Search, height: usize, allSlots: usize, records: usize): usize {
  const full = job.fullConnectivity;
  const tile = reserveTile(job.width, height, full);
  const topEdge = reserveArray<u32>(STRIDE);
  const bottomEdge = reserveArray<u32>(STRIDE);
  const edgeRows = job.width > STRIDE ? height : 0;
  const leftEdge = reserveArray<u32>(edgeRows);
  const rightEdges = reserveArray<u32>(2 * edgeRows);
  // Above every root, so that all paths end alike.
  const summit = beginList();
  ensureRoom(summit, PIECE_BYTES);
  pieceAt(summit).own = 1;
  pieceAt(summit).place = 0;
  pieceAt(summit).level = <u16>LEVELS;
  let pieces = summit + PIECE_BYTES;
  let slots = allSlots;
  let record = records;
  let rows = MOST_ROWS;
  let allowance = <i64>job.samples * SPARE_SLOTS_PER_PIXEL;
  for (let left: usize = 0, turn: usize = 0; left < job.width; left += STRIDE, turn ^= 1) {
    const width = min(STRIDE, job.width - left);
    tile.width = width;
    for (let top: usize = 0; top < height; top += tile.height) {
      rows = fitTile(tile, job.image + top * job.width + left, job.width, min(rows, height - top));
      linkBranches(tile);
      allowance += <i64>(width * tile.height) * MOST_SLOTS_PER_PIXEL - <i64>tile.slotsEnd;
      if (allowance < 0) return 0;
      countPixels(tile, slots);
      const end = appendPieces(tile, pieces, pieceAt(summit));
      listEdge(tile, pieces, slots, 1, width, topEdge);
      if (top > 0) stitch(bottomEdge, topEdge, width, full);
      listEdge(tile, pieces, slots + 2 * width * (tile.height - 1), 1, width, bottomEdge);
      if (edgeRows > 0) {
        listEdge(tile, pieces, slots, width, tile.height, leftEdge + 4 * top);
        listEdge(
          tile,
          pieces,
          slots + 2 * (width - 1),
          width,
          tile.height,
          rightEdges + 4 * (turn * height + top),
        );
      }
      changetype<TileRecord>(record).height = tile.height;
      changetype<TileRecord>(record).piecesEnd = end;
      record += offsetof<TileRecord>();
      slots += 2 * width * tile.height;
      pieces = end;
    }
    if (left > 0) stitch(rightEdges + 4 * (turn ^ 1) * height, leftEdge, height, full);
  }
  numberNodes(job, summit + PIECE_BYTES, pieces);
  return summit + PIECE_BYTES;
}

function sweepTiles(job: Search, height: usize, allSlots: usize, records: usize, firstPiece: usize): void {
  const regionOfSlot = reserveArray<i32>(65536);
  let pieces = firstPiece;
  let at = records;
  for (let left: usize = 0; left < job.width; left += STRIDE) {
    const width = min(STRIDE, job.width - left);
    const slots = allSlots + 2 * left * height;
    for (let top: usize = 0; top < height; at += offsetof<TileRecord>()) {
      const record = changetype<TileRecord>(at);
      if (lookUpRegions(job, pieces, record.piecesEnd, regionOfSlot)) {
        for (let y = top; y < top + record.height; y++)
          sweepRow(job, slots + 2 * y * width, regionOfSlot, left, y, width);
      }
      top += record.height;
      pieces = record.piecesEnd;
    }
  }
}

/** Returns false, with nothing reserved, if the image does not suit tiles. */
export function searchByTiles(job: Search): bool {
  const height = job.samples / job.width;
  const slots = reserveArray<u16>(job.samples);
  const records = reserveArray<u64>(height * ((job.width + STRIDE - 1) / STRIDE));
  const pieces = buildTiledTree(job, height, slots, records);
  if (!pieces) {
    release(slots);
    return false;
  }
  selectRegions(job);
  beginMoments(job);
  sweepTiles(job, height, slots, records, pieces);
  finishMoments(job);
  sortResults(job);
  return true;
}
