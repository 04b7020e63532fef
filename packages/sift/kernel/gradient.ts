// A level's gradient, found a tile at a time and only where some frame needs it.
import { directionsOf, lengthsOf } from "@vl/core/kernel/gradient";
import { Level, rowOf, TILE_HEIGHT, TILE_WIDTH } from "./level";

/** The tiles from `first` up to `end` of a row of tiles. */
function findInTiles(level: Level, tileRow: usize, first: usize, end: usize): void {
  const half = f32x4.splat(0.5);
  const last = (level.width - 1) * 4;
  const start = first * TILE_WIDTH * 4;
  const stop = min(end * TILE_WIDTH * 4, last + 4);
  const top = tileRow * TILE_HEIGHT;
  const bottom = min(top + TILE_HEIGHT, level.height);
  const turnsAt = level.turnsAt;
  // Short loops run faster than one long one: first the differences, and then lengths and directions in their place.
  for (let y = top; y < bottom; y++) {
    const row = rowOf(level.gaussian, y);
    const above = rowOf(level.gaussian, y - usize(y > 0));
    const below = rowOf(level.gaussian, y + usize(y + 1 < level.height));
    const down = y > 0 && y + 1 < level.height ? half : f32x4.splat(1);
    const xs = rowOf(level.gradient, y);
    const ys = xs + turnsAt;
    const before = row - 4;
    let at = start;
    do {
      v128.store(xs + at, f32x4.mul(half, f32x4.sub(v128.load(before + at, 8), v128.load(before + at))));
      v128.store(ys + at, f32x4.mul(down, f32x4.sub(v128.load(below + at), v128.load(above + at))));
      at += 16;
    } while (at < stop);
    // One-sided at the edges, and 0 along a side of one pixel.
    const inwards = min<usize>(last, 4);
    if (start === 0) store<f32>(xs, load<f32>(row + inwards) - load<f32>(row));
    if (stop > last) store<f32>(xs + last, load<f32>(row + last) - load<f32>(row + last - inwards));
  }
  let y = top;
  do {
    let at = rowOf(level.gradient, y) + start;
    const rowEnd = at + stop - start;
    do {
      const gx = v128.load(at);
      const gy = v128.load(at + turnsAt);
      const nextX = v128.load(at, 16);
      const nextY = v128.load(at + turnsAt, 16);
      v128.store(at, lengthsOf(gx, gy));
      v128.store(at, lengthsOf(nextX, nextY), 16);
      v128.store(at + turnsAt, directionsOf(gx, gy));
      v128.store(at + turnsAt, directionsOf(nextX, nextY), 16);
      at += 32;
    } while (at < rowEnd);
  } while (++y < bottom);
}

/** Makes sure of the gradient in a box of pixels, which is inclusive. */
export function findGradient(level: Level, left: usize, right: usize, top: usize, bottom: usize): void {
  for (let tileRow = top / TILE_HEIGHT; tileRow <= bottom / TILE_HEIGHT; tileRow++) {
    const known = level.knownTiles + tileRow * level.tilesAcross;
    for (let tile = left / TILE_WIDTH; tile <= right / TILE_WIDTH; tile++) {
      const first = tile;
      for (; tile <= right / TILE_WIDTH && !load<u8>(known + tile); tile++) store<u8>(known + tile, 1);
      if (tile > first) findInTiles(level, tileRow, first, tile);
    }
  }
}
