// Fits a quadratic to the differences of Gaussians around a candidate.
import { get, set } from "@vl/core/kernel/array";
import { Octave } from "./octave";

/** A search of one level. */
@unmanaged
export class Search {
  octave: Octave;
  /** The addresses of the four Gaussians whose three differences surround the level. */
  gaussians: usize;
  level: f64;
  peakThreshold: f64;
  /** The most that trace² / determinant may be. */
  edgeLimit: f64;
}

const MOST_FITS = 5;
const LEAST_PIVOT: f64 = 1e-10;
/** f64 [3][4]: the Hessian beside the negated gradient, which solving turns into the offset. */
const SYSTEM: usize = memory.data(12 * 8, 8);

function cell(row: usize, column: usize): f64 {
  return get<f64>(SYSTEM, row * 4 + column);
}

function setRow(row: usize, a: f64, b: f64, c: f64, d: f64): void {
  v128.store(SYSTEM + row * 32, f64x2(a, b));
  v128.store(SYSTEM + row * 32, f64x2(c, d), 16);
}

/** Gauss–Jordan elimination with partial pivoting. Returns false if the system is singular. */
function solve(): bool {
  for (let column: usize = 0; column < 3; column++) {
    let best = column;
    for (let row = column + 1; row < 3; row++)
      if (abs(cell(row, column)) > abs(cell(best, column))) best = row;
    const pivot = cell(best, column);
    if (abs(pivot) < LEAST_PIVOT) return false;
    for (let at = column; at < 4; at++) {
      const scaled = cell(best, at) / pivot;
      set<f64>(SYSTEM, best * 4 + at, cell(column, at));
      set<f64>(SYSTEM, column * 4 + at, scaled);
    }
    for (let row: usize = 0; row < 3; row++) {
      const factor = row === column ? 0 : cell(row, column);
      for (let at = column; at < 4; at++)
        set<f64>(SYSTEM, row * 4 + at, cell(row, at) - factor * cell(column, at));
    }
  }
  return true;
}

/** The difference of Gaussians at a byte offset: `layer` 1 is the level itself. */
function dog(search: Search, layer: usize, offset: usize): f64 {
  return (
    load<f32>(get<usize>(search.gaussians, layer + 1) + offset) -
    load<f32>(get<usize>(search.gaussians, layer) + offset)
  );
}

/** Half the central difference along the step `along`. */
function slope(search: Search, layer: usize, offset: usize, along: usize): f64 {
  return (dog(search, layer, offset + along) - dog(search, layer, offset - along)) / 2;
}

/** One pixel towards a large offset, if that stays off the border. */
function stepFor(offset: f64, position: usize, size: usize): i32 {
  return i32(offset > 0.6 && position + 2 < size) - i32(offset < -0.6 && position > 1);
}

/** If the candidate holds, writes its x, y and level as doubles to `keypoint`. */
export function refine(search: Search, column: usize, row: usize, keypoint: usize): bool {
  const octave = search.octave;
  const down = octave.stride;
  let x = column;
  let y = row;
  for (let fits = 1; fits <= MOST_FITS; fits++) {
    const at = y * down + x * 4;
    const centre = dog(search, 1, at);
    const gx = slope(search, 1, at, 4);
    const gy = slope(search, 1, at, down);
    const gs = (dog(search, 2, at) - dog(search, 0, at)) / 2;
    const xx = dog(search, 1, at + 4) + dog(search, 1, at - 4) - 2 * centre;
    const yy = dog(search, 1, at + down) + dog(search, 1, at - down) - 2 * centre;
    const xy = (slope(search, 1, at + down, 4) - slope(search, 1, at - down, 4)) / 2;
    const xs = (slope(search, 2, at, 4) - slope(search, 0, at, 4)) / 2;
    const ys = (slope(search, 2, at, down) - slope(search, 0, at, down)) / 2;
    setRow(0, xx, xy, xs, -gx);
    setRow(1, xy, yy, ys, -gy);
    setRow(2, xs, ys, dog(search, 2, at) + dog(search, 0, at) - 2 * centre, -gs);
    const isSolved = solve();
    const dx = isSolved ? cell(0, 3) : 0;
    const dy = isSolved ? cell(1, 3) : 0;
    const ds = isSolved ? cell(2, 3) : 0;
    const stepX = stepFor(dx, x, octave.width);
    const stepY = stepFor(dy, y, octave.height);
    if ((stepX | stepY) !== 0 && fits < MOST_FITS) {
      x += stepX;
      y += stepY;
      continue;
    }
    const keyX = <f64>x + dx;
    const keyY = <f64>y + dy;
    const edginess = ((xx + yy) * (xx + yy)) / (xx * yy - xy * xy);
    set<f64>(keypoint, 0, keyX);
    set<f64>(keypoint, 1, keyY);
    set<f64>(keypoint, 2, search.level + ds);
    const isStrong = abs(centre + (gx * dx + gy * dy + gs * ds) / 2) > search.peakThreshold;
    const isNear = max(abs(dx), max(abs(dy), abs(ds))) < 1.5 && search.level + ds >= 0;
    const isInside =
      min(keyX, keyY) >= 0 && keyX <= <f64>(octave.width - 1) && keyY <= <f64>(octave.height - 1);
    return isStrong && isNear && isInside && edginess >= 0 && edginess < search.edgeLimit;
  }
  return false;
}
