// A plane is a table with the address of each of its rows, which are f32. Rows far apart may share memory, so
// that a large image passes through rings that stay in the cache; src/sweep.ts lays them out.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get } from "@vl/core/kernel/array";

export const TILE_WIDTH: usize = 16;
export const TILE_HEIGHT: usize = 8;

/** One blurred image of an octave, and its gradient. */
@unmanaged
export class Level {
  width: usize;
  height: usize;
  gaussian: usize;
  /** A plane whose rows hold the lengths, and `turnsAt` bytes on, the directions in turns. */
  gradient: usize;
  turnsAt: usize;
  /** A byte per tile, set once the gradient is known there. */
  knownTiles: usize;
  tilesAcross: usize;
  /** f32: a Gaussian window's weights for the columns and for the rows around one frame. */
  columnWeights: usize;
  rowWeights: usize;
  /** Room for two f32 for each column around one frame. */
  steps: usize;
  /** Room for a `Span` for each row around one frame. */
  spans: usize;
}

/** A frame in the pixels of its octave. */
@unmanaged
export class Frame {
  x: f64;
  y: f64;
  scale: f64;
  /** The angle in turns from 0 to 1, and its cosine and sine. */
  turn: f64;
  cos: f64;
  sin: f64;
}

/** A row of the pixels that vote in a descriptor. */
@unmanaged
export class Span {
  /** The address of the first one's gradient, and the bytes of all their lengths. */
  lengths: usize;
  bytes: usize;
  /** Where the first one lies, counted in the squares between cell centres. */
  u: f32;
  v: f32;
  /** The address of the first one's column weight. */
  weights: usize;
  rowWeight: f32;
}

export function rowOf(plane: usize, y: usize): usize {
  return get<usize>(plane, y);
}

export function tileCount(level: Level): usize {
  return level.tilesAcross * (level.height / TILE_HEIGHT + 1);
}

/** Without a `gaussian`, the gradient is given. */
export function newLevel(
  width: usize,
  height: usize,
  gaussian: usize,
  gradient: usize,
  turnsAt: usize,
): Level {
  const level = changetype<Level>(reserveArray<u8>(offsetof<Level>()));
  level.width = width;
  level.height = height;
  level.gaussian = gaussian;
  level.gradient = gradient;
  level.turnsAt = turnsAt;
  level.tilesAcross = width / TILE_WIDTH + 1;
  level.knownTiles = reserveZeros<u8>(tileCount(level));
  level.columnWeights = reserveArray<f32>(width + 4);
  level.rowWeights = reserveArray<f32>(height + 4);
  level.steps = reserveArray<f64>(width + 4);
  level.spans = reserve(<f64>height * <f64>offsetof<Span>());
  return level;
}
