import { reserveArray } from "@vl/core/kernel/arena";
import { MaskTables, tabulateMasks } from "../masks";

/** A tile's widest row, and the distance between its rows: so a pixel's index is two bytes, y and x. */
export const STRIDE: usize = 256;
/** At most half of a tile's pixels are basins, and a basin's offset must fit 16 bits. */
export const MOST_ROWS: usize = 64;
export const LEVELS: usize = 256;
/** Slots are 16 bits. They start here so that a slot less its level is never negative. */
export const FIRST_SLOT: u32 = 256;
export const SLOT_LIMIT: u32 = 65536 - 128;
export const CHAIN_BYTES: usize = 64;

/** A basin is named by its offset in `Tile.basins`. */
@unmanaged
export class Basin {
  leader: u16;
  /** Of a set's leader: the set's number of basins. */
  size: u16;
  lowest: u32;
}

/** Two basins that touch at a level. Once applied: `first` has merged into `second`. */
@unmanaged
export class TileJoin {
  first: u16;
  second: u16;
  level: u32;
}

/** A node of one tile's tree. Stitching makes the pieces of one node into aliases of one of them. */
@unmanaged
export class Piece {
  /** Of an alias: the piece that it stands for. */
  parent: Piece;
  /** Its pixels at its own level; 0 in an alias. */
  own: u32;
  /** Among the nodes of its level. */
  place: u32;
  level: u16;
  slot: u16;
}

export const PIECE_BYTES: usize = offsetof<Piece>();

export function pieceAt(address: usize): Piece {
  return changetype<Piece>(address);
}

/** What the last sweep needs of a tile. */
@unmanaged
export class TileRecord {
  height: usize;
  piecesEnd: usize;
}

/** The tile at hand, and room for the work on it. Every array is an address. */
@unmanaged
export class Tile {
  width: usize;
  height: usize;
  fullConnectivity: bool;
  tables: MaskTables;
  /** A byte per pixel each. */
  pixels: usize;
  masks: usize;
  /** u16 per pixel: its source, the pixel at which draining through earlier neighbours ends. */
  sources: usize;
  /** u16 per pixel, set for sources alone. */
  basinOf: usize;
  basins: usize;
  /** `TileJoin`s in raster order; then, from the merging on, a `Graft` for each branch. */
  joins: usize;
  joinsEnd: usize;
  /** The `TileJoin`s in level order; then those that merged two sets. */
  merges: usize;
  mergesEnd: usize;
  /** `CHAIN_BYTES` per basin. */
  chains: usize;
  /** Per slot: a u8 level; and a u16 that counts its pixels, and later numbers its piece. */
  slotLevels: usize;
  slotCounts: usize;
  slotsEnd: u32;
}

export function reserveTile(width: usize, height: usize, fullConnectivity: bool): Tile {
  const area = min(height, MOST_ROWS) * STRIDE;
  const pixels = min(height, MOST_ROWS) * min(width, STRIDE);
  const mostBasins = (pixels + 1) / 2;
  const tile = changetype<Tile>(reserveArray<u8>(offsetof<Tile>()));
  tile.fullConnectivity = fullConnectivity;
  tile.tables = tabulateMasks(<i32>STRIDE, fullConnectivity);
  tile.pixels = reserveArray<u8>(area);
  tile.masks = reserveArray<u8>(area);
  tile.sources = reserveArray<u16>(area);
  tile.basinOf = reserveArray<u16>(area);
  tile.basins = reserveArray<u64>(mostBasins);
  tile.joins = reserveArray<u64>(3 * pixels);
  tile.merges = reserveArray<u64>(3 * pixels);
  tile.chains = reserveArray<u8>(mostBasins * CHAIN_BYTES);
  tile.slotLevels = reserveArray<u8>(65536);
  tile.slotCounts = reserveArray<u16>(65536);
  return tile;
}
