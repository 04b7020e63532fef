// What is measured on a patch. Its rows are padded to whole vectors, and so are those of a table of weights,
// whose padding is 0.
import { get, roundUp, set } from "@vl/core/kernel/array";
import { finishDescriptor } from "@vl/core/kernel/descriptor";
import { polarRow } from "@vl/core/kernel/gradient";
import { addProduct, addTo, floatsToInts, sumFloatLanes } from "@vl/core/kernel/vector";

const MOST_ROW_BYTES: usize = 44 * 4;
/** One row's gradient: along x and y, or as weighted lengths and directions. */
const FIRST: usize = memory.data(MOST_ROW_BYTES, 16);
const SECOND: usize = memory.data(MOST_ROW_BYTES, 16);
/** For each pixel of a row: the byte offset of its bin, and its shares for that bin and the next. */
const SLOTS: usize = memory.data(MOST_ROW_BYTES, 16);
const SHARES: usize = memory.data(2 * MOST_ROW_BYTES, 16);

/** The dot product of a patch and a table. */
export function weighPatch(patch: usize, weights: usize, bytes: usize): f32 {
  let sums = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16)
    sums = addProduct<f32>(sums, v128.load(patch + at), v128.load(weights + at));
  return sumFloatLanes(sums);
}

/** Shares each weighted gradient of row `y` between two of `bins` directions, into `SLOTS` and `SHARES`. */
function listVotes(patch: usize, side: usize, y: usize, weights: usize, bins: f32): void {
  const stride = roundUp(side, 4) * 4;
  polarRow(patch, stride, side, side, y, FIRST, SECOND);
  for (let at: usize = 0; at < stride; at += 16) {
    const votes = f32x4.mul(v128.load(FIRST + at), v128.load(weights + y * stride + at));
    const positions = f32x4.mul(v128.load(SECOND + at), f32x4.splat(bins));
    const wholes = f32x4.floor(positions);
    const next = f32x4.mul(votes, f32x4.sub(positions, wholes));
    const own = f32x4.sub(votes, next);
    v128.store(SLOTS + at, i32x4.shl(floatsToInts(wholes), 5));
    v128.store(SHARES + 2 * at, f32x4.shuffle(own, next, 0, 4, 1, 5));
    v128.store(SHARES + 2 * at, f32x4.shuffle(own, next, 2, 6, 3, 7), 16);
  }
}

const ANGLES: usize = 36;
/** 32 bytes for each direction and for a whole turn, which rounding can give. */
const VOTES: usize = memory.data((ANGLES + 1) * 32, 16);

/** Writes 36 bins of gradient directions as f64. */
export function orientationHistogram(patch: usize, side: usize, weights: usize, target: usize): void {
  memory.fill(VOTES, 0, (ANGLES + 1) * 32);
  for (let y: usize = 0; y < side; y++) {
    listVotes(patch, side, y, weights, <f32>ANGLES);
    for (let x: usize = 0; x < side; x++) {
      // Four pixels in a row have sums of their own, so that none waits for another.
      const slot = VOTES + get<usize>(SLOTS, x) + (x & 3) * 8;
      v128.store64_lane(slot, f32x4.add(v128.load64_zero(slot), v128.load64_zero(SHARES + x * 8)), 0);
    }
  }
  memory.fill(target, 0, ANGLES * 8);
  for (let index: usize = 0; index < (ANGLES + 1) * 8; index++) {
    const bin = (index / 8 + (index & 1)) % ANGLES;
    set<f64>(target, bin, get<f64>(target, bin) + get<f32>(VOTES, index));
  }
}

const DIRECTIONS: usize = 8;
const HISTOGRAM: usize = memory.data(128 * 4, 16);
/** For each row of cells and direction, a vector of the four cells. */
const CELLS: usize = memory.data(128 * 4, 16);

/** Adds a row's `VOTES`, which have a vector of four cells for each direction and its next, to the rows of cells. */
function addRowToCells(rowShares: usize): void {
  addTo(VOTES, get<v128>(VOTES, 2 * DIRECTIONS));
  for (let direction: usize = 0; direction < DIRECTIONS; direction++) {
    const before = (direction + DIRECTIONS - 1) % DIRECTIONS;
    const votes = f32x4.add(get<v128>(VOTES, 2 * direction), get<v128>(VOTES, 2 * before + 1));
    for (let row: usize = 0; row < 4; row++)
      addTo(
        CELLS + (row * DIRECTIONS + direction) * 16,
        f32x4.mul(votes, v128.load32_splat(rowShares + row * 4)),
      );
  }
}

/** Writes a SIFT descriptor as 128 f32. `cellShares` has, for each x or y, its shares of the four cells. */
export function describePatch(
  patch: usize,
  side: usize,
  weights: usize,
  cellShares: usize,
  target: usize,
): void {
  memory.fill(CELLS, 0, 128 * 4);
  for (let y: usize = 0; y < side; y++) {
    listVotes(patch, side, y, weights, <f32>DIRECTIONS);
    for (let index: usize = 0; index <= 2 * DIRECTIONS; index++) set<v128>(VOTES, index, f32x4.splat(0));
    for (let x: usize = 0; x < side; x++) {
      const slot = VOTES + get<usize>(SLOTS, x);
      const shares = get<v128>(cellShares, x);
      addTo(slot, f32x4.mul(shares, v128.load32_splat(SHARES + x * 8)));
      addTo(slot + 16, f32x4.mul(shares, v128.load32_splat(SHARES + x * 8 + 4)));
    }
    addRowToCells(cellShares + y * 16);
  }
  for (let index: usize = 0; index < 128; index++)
    set<f32>(HISTOGRAM, index, get<f32>(CELLS, (index & 96) + (index & 7) * 4 + ((index >> 3) & 3)));
  finishDescriptor(HISTOGRAM, 128, 0, false, false, target);
}
