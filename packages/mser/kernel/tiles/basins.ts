// A tile's basins, and the joins between them.
import { bump, countsToStarts, get, roundUp, set } from "@vl/core/kernel/array";
import { FACES, markLowerNeighbours, N, NE, NW, saddlesAmong64, W } from "../masks";
import { Basin, LEVELS, STRIDE, Tile, TileJoin } from "./layout";

const EARLIER: u32 = N | NW | NE | W;
/** The x bytes and the y bytes of two rows of sources, with a margin for the loads to either side. */
const SOURCE_ROWS: usize = memory.data(4 * <i32>STRIDE + 32, 16);
/** For each 64 pixels of a row: a bit per minimum, then a bit per other source. */
const SOURCE_BITS: usize = memory.data(4096, 16);
const LEVEL_CURSORS: usize = memory.data(4 * <i32>LEVELS, 16);

/** @apart */
function copyPixels(tile: Tile, corner: usize, imageWidth: usize): void {
  const width = tile.width;
  for (let y: usize = 0; y < tile.height; y++) {
    const from = corner + y * imageWidth;
    const to = tile.pixels + y * STRIDE;
    for (let x: usize = 0; x < width; x += 16) v128.store(to + x, v128.load(from + x));
  }
}

/** Pixels beyond the right edge drain north, which makes them neither sources nor saddles. */
function padMasks(tile: Tile): void {
  const padding = -tile.width & 63;
  if (padding === 0) return;
  for (let y: usize = 0; y < tile.height; y++)
    memory.fill(tile.masks + y * STRIDE + tile.width, <u8>N, padding);
}

/** Each lane's largest value so far. */
function runningMax(lanes: v128): v128 {
  const zero = i8x16.splat(0);
  let most = lanes;
  most = i8x16.max_u(
    most,
    i8x16.shuffle(zero, most, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30),
  );
  most = i8x16.max_u(
    most,
    i8x16.shuffle(zero, most, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29),
  );
  most = i8x16.max_u(
    most,
    i8x16.shuffle(zero, most, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27),
  );
  return i8x16.max_u(
    most,
    i8x16.shuffle(zero, most, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23),
  );
}

function fromAbove(above: usize, north: v128, northWest: v128, northEast: v128): v128 {
  const diagonal = v128.or(
    v128.and(v128.load(above - 1), northWest),
    v128.and(v128.load(above, 1), northEast),
  );
  return v128.or(v128.and(v128.load(above), north), diagonal);
}

function lastLane(lanes: v128): v128 {
  return i8x16.swizzle(lanes, i8x16.splat(15));
}

/** Hands each pixel of a row the source of the earlier neighbour that it drains to, 16 pixels at a time. */
function findRowSources(tile: Tile, y: usize): void {
  const masks = tile.masks + y * STRIDE;
  const sources = tile.sources + y * STRIDE * 2;
  const bits = SOURCE_BITS + y * (STRIDE / 4);
  const here = SOURCE_ROWS + 16 + (y & 1) * 2 * STRIDE;
  const above = SOURCE_ROWS + 16 + (~y & 1) * 2 * STRIDE;
  const usable = i8x16.splat(<i8>(tile.fullConnectivity ? 255 : FACES));
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const ownY = i8x16.splat(<i8>y);
  let xs = lanes;
  let ys = lanes;
  for (let x: usize = 0, end = roundUp(tile.width, 64); x < end; x += 16) {
    const lower = v128.and(v128.load(masks + x), usable);
    const drain = v128.and(lower, i8x16.neg(lower));
    const isSource = i8x16.eq(v128.and(lower, i8x16.splat(<i8>EARLIER)), i8x16.splat(0));
    const isMinimum = i8x16.eq(lower, i8x16.splat(0));
    const flags = bits + ((x >> 6) << 4) + ((x >> 3) & 7);
    store<u16>(flags, i8x16.bitmask(isMinimum));
    store<u16>(flags, i8x16.bitmask(v128.xor(isSource, isMinimum)), 8);
    const north = i8x16.eq(drain, i8x16.splat(<i8>N));
    const northWest = i8x16.eq(drain, i8x16.splat(<i8>NW));
    const northEast = i8x16.eq(drain, i8x16.splat(<i8>NE));
    const ownX = v128.or(lanes, i8x16.splat(<i8>x));
    const newXs = v128.or(fromAbove(above + x, north, northWest, northEast), v128.and(ownX, isSource));
    const newYs = v128.or(
      fromAbove(above + x + STRIDE, north, northWest, northEast),
      v128.and(ownY, isSource),
    );
    // A pixel that drains west takes from the last lane that does not, or else from the vector before.
    const west = i8x16.eq(drain, i8x16.splat(<i8>W));
    const giver = i8x16.sub(runningMax(v128.andnot(i8x16.add(lanes, i8x16.splat(1)), west)), i8x16.splat(1));
    const carried = i8x16.lt_s(giver, i8x16.splat(0));
    xs = v128.or(i8x16.swizzle(newXs, giver), v128.and(lastLane(xs), carried));
    ys = v128.or(i8x16.swizzle(newYs, giver), v128.and(lastLane(ys), carried));
    v128.store(here + x, xs);
    v128.store(here + x, ys, STRIDE);
    v128.store(
      sources + 2 * x,
      i8x16.shuffle(xs, ys, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23),
    );
    v128.store(
      sources + 2 * x,
      i8x16.shuffle(xs, ys, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      16,
    );
  }
}

/** The blocks of 64 pixels that lie beyond the right edge have no bits set. @apart */
function numberMinima(tile: Tile): void {
  const pixels = tile.pixels;
  const basinOf = tile.basinOf;
  const basins = tile.basins;
  let offset: usize = 0;
  for (let block: usize = 0, end = tile.height * STRIDE; block < end; block += 64) {
    for (let bits = load<u64>(SOURCE_BITS + (block >> 2)); bits; bits &= bits - 1) {
      const pixel = block + <usize>ctz(bits);
      const basin = changetype<Basin>(basins + offset);
      set<u16>(basinOf, pixel, <u16>offset);
      basin.leader = <u16>offset;
      basin.size = 1;
      basin.lowest = get<u8>(pixels, pixel);
      offset += offsetof<Basin>();
    }
  }
}

/** Backwards, so that what a source drains to is nearly always settled. Each further step is a level down. @apart */
function followSources(tile: Tile): void {
  const masks = tile.masks;
  const sources = tile.sources;
  const basinOf = tile.basinOf;
  const drain = tile.tables.drain;
  for (let block = <i32>(tile.height * STRIDE) - 64; block >= 0; block -= 64) {
    for (let bits = load<u64>(SOURCE_BITS + (block >> 2), 8); bits; ) {
      const lane = clz(bits) ^ 63;
      bits ^= (<u64>1) << lane;
      const pixel = block + <i32>lane;
      let reached = pixel;
      let step = get<i32>(drain, get<u8>(masks, pixel));
      do {
        reached = get<u16>(sources, reached + step);
        step = get<i32>(drain, get<u8>(masks, reached));
      } while (step & ((reached - pixel) >> 31));
      set<u16>(basinOf, pixel, get<u16>(basinOf, reached));
    }
  }
}

/** @apart */
function collectJoins(tile: Tile): void {
  const pixels = tile.pixels;
  const masks = tile.masks;
  const sources = tile.sources;
  const basinOf = tile.basinOf;
  const others = tile.tables.others;
  const offsets = tile.tables.offsets;
  let end = tile.joins;
  for (let block: usize = 0; block < tile.height * STRIDE; block += 64) {
    if ((block & (STRIDE - 1)) >= tile.width) continue;
    for (let bits = saddlesAmong64(masks + block, tile.tables.saddles); bits; bits &= bits - 1) {
      const pixel = block + <usize>ctz(bits);
      const own = get<u16>(basinOf, get<u16>(sources, pixel));
      let neighbours: u32 = get<u8>(others, get<u8>(masks, pixel));
      do {
        const beyond = get<u16>(basinOf, get<u16>(sources, pixel + get<i32>(offsets, ctz(neighbours))));
        const join = changetype<TileJoin>(end);
        join.first = own;
        join.second = beyond;
        join.level = get<u8>(pixels, pixel);
        end += usize(own !== beyond) * offsetof<TileJoin>();
        neighbours &= neighbours - 1;
      } while (neighbours);
    }
  }
  tile.joinsEnd = end;
}

/** @apart */
function sortJoins(tile: Tile): void {
  const end = tile.joinsEnd;
  const merges = tile.merges;
  memory.fill(LEVEL_CURSORS, 0, 4 * LEVELS);
  for (let at = tile.joins; at < end; at += 8) bump<u32>(LEVEL_CURSORS, changetype<TileJoin>(at).level, 1);
  countsToStarts(LEVEL_CURSORS, LEVELS, 0);
  for (let at = tile.joins; at < end; at += 8)
    set<u64>(merges, bump<u32>(LEVEL_CURSORS, changetype<TileJoin>(at).level, 1), load<u64>(at));
  tile.mergesEnd = merges + (end - tile.joins);
}

/** Takes the tile whose first pixel is at `corner` as an image of its own. */
export function findTileBasins(tile: Tile, corner: usize, imageWidth: usize): void {
  copyPixels(tile, corner, imageWidth);
  markLowerNeighbours<u8>(tile.pixels, tile.width, tile.height, STRIDE, tile.masks);
  padMasks(tile);
  memory.fill(SOURCE_BITS, 0, (tile.height * STRIDE) / 4);
  for (let y: usize = 0; y < tile.height; y++) findRowSources(tile, y);
  numberMinima(tile);
  followSources(tile);
  collectJoins(tile);
  sortJoins(tile);
}
