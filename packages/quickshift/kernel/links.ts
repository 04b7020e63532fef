// Links each pixel to the nearest denser one, searching outwards until no ring can hold a nearer.
import { get, set } from "@vl/core/kernel/array";
import { cellOf, Field, squaredDistances } from "./field";

/** For the two pixels at hand: the f64 least squared distances, and the i64 scan positions that have them. */
const LEAST: usize = memory.data(32, 16);
const POSITIONS: usize = LEAST + 16;
const NONE: i64 = i64.MAX_VALUE;

/** Tries the offsets (dx, dy) from `first` to `last` in steps of `step` along one row. */
function tryAlongRow(field: Field, x: i32, y: i32, dy: i32, first: i32, last: i32, step: i32): void {
  const cell = cellOf(field, x, y);
  const own = v128.load(field.density + cell * 8);
  const densities = field.density + (cell + dy * field.stride) * 8;
  let least = v128.load(LEAST);
  let positions = v128.load(POSITIONS);
  for (let dx = first; dx <= last; dx += step) {
    if (<u32>(x + dx + 1) > <u32>field.width) continue;
    const distances = squaredDistances(field, cell, dy * field.stride + dx, <f64>dx * dx + <f64>dy * dy);
    // Column by column, as ties are broken; relative to the pixel's own column.
    const position = i64x2.splat((i64(dx) << 32) + i64(y + dy));
    const isEarlierTie = v128.and(f64x2.eq(distances, least), i64x2.lt_s(position, positions));
    const isBetter = v128.and(
      f64x2.gt(v128.load(densities + dx * 8), own),
      v128.or(f64x2.lt(distances, least), isEarlierTie),
    );
    least = v128.bitselect(distances, least, isBetter);
    positions = v128.bitselect(position, positions, isBetter);
  }
  v128.store(LEAST, least);
  v128.store(POSITIONS, positions);
}

function searchOutwards(field: Field, x: i32, y: i32): void {
  const furthest = max(field.width, field.height);
  for (let ring = 1; ring < furthest; ring++) {
    const room = max(load<f64>(LEAST), load<f64>(LEAST, 8)) - <f64>ring * ring;
    if (room < 0) return;
    // The ring's corners are further away than the middles of its sides.
    const half = <i32>min(sqrt(room) + 1e-6, <f64>ring);
    if (y >= ring) tryAlongRow(field, x, y, -ring, -half, half, 1);
    if (y + ring < field.height) tryAlongRow(field, x, y, ring, -half, half, 1);
    const side = min(half, ring - 1);
    for (let dy = max(-side, -y); dy <= side && y + dy < field.height; dy++)
      tryAlongRow(field, x, y, dy, -ring, ring, 2 * ring);
  }
}

export function link(field: Field, maxDistance: f64, parents: usize, lengths: usize): void {
  let densest: f64 = 0;
  for (let cell: usize = 0; cell < field.planeCells; cell++)
    densest = max(densest, get<f64>(field.density, cell));
  for (let y = 0; y < field.height; y++) {
    for (let x = 0; x < field.width; x += 2) {
      for (let lane = 0; lane < 2; lane++) {
        // The densest pixels have nothing to find, however far they may look.
        const maySearch =
          x + lane < field.width && get<f64>(field.density, cellOf(field, x + lane, y)) < densest;
        set<f64>(LEAST, lane, maySearch ? maxDistance * maxDistance : -1);
        set<i64>(POSITIONS, lane, NONE);
      }
      searchOutwards(field, x, y);
      for (let lane = 0; lane < 2 && x + lane < field.width; lane++) {
        const pixel = y * field.width + x + lane;
        const position = get<i64>(POSITIONS, lane);
        set<i32>(
          parents,
          pixel,
          position === NONE ? pixel : <i32>position * field.width + x + lane + <i32>(position >> 32),
        );
        set<f64>(lengths, pixel, position === NONE ? Infinity : sqrt(get<f64>(LEAST, lane)));
      }
    }
  }
}
