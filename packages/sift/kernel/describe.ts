// The 4 × 4 × 8 histogram of a frame.
//
// A pixel lies in one of the 5 × 5 squares between cell centres, at the fractions (u, v), and between two
// directions, at the fraction t. Rather than share its vote m eight ways, it adds m × (1, u, v, uv) and t times
// that to its square and direction: two vector additions. `unfold` turns those sums into the shares.
import { bump } from "@vl/core/kernel/array";
import { finishDescriptor } from "@vl/core/kernel/descriptor";
import { addTo, floatsToInts } from "@vl/core/kernel/vector";
import { Frame, Octave } from "./octave";
import { isInside, openWindow, Window } from "./window";

const SQUARES: usize = 5;
const DIRECTIONS: usize = 8;
const SLOT_BYTES: usize = 32;
const SQUARE_BYTES: usize = DIRECTIONS * SLOT_BYTES;
/** Even and odd pixels have sums of their own, so that neighbours do not wait for each other. */
const COPY_BYTES: usize = SQUARES * SQUARES * SQUARE_BYTES;
const SUMS: usize = memory.data(2 * COPY_BYTES, 16);
/** f32 [6][6][direction]: the cells, with a ring around them for the shares that fall outside. */
const RINGED_BYTES: usize = 6 * 6 * DIRECTIONS * 4;
const RINGED: usize = memory.data(RINGED_BYTES, 16);
const HISTOGRAM: usize = memory.data(128 * 4, 16);

function addVote(slot: usize, moments: v128, fraction: v128): void {
  addTo(slot, moments);
  addTo(slot + 16, f32x4.mul(moments, fraction));
}

/** Votes for the pixels from `left` to `right` of a row. `u` and `v` are the first one's, counted in squares. */
function voteAlongRow(
  octave: Octave,
  frame: Frame,
  window: Window,
  y: i32,
  left: i32,
  right: i32,
  u: f32,
  v: f32,
  stepU: f32,
  stepV: f32,
): void {
  const lengths = octave.lengths + y * octave.stride + left * 4;
  const turns = lengths - octave.lengths + octave.turns;
  const weights = octave.columnWeights + (left - window.left) * 4;
  const rowWeight = v128.load32_splat(octave.rowWeights + (y - window.top) * 4);
  const turnShift = f32x4.splat(<f32>(1 - frame.turn));
  const count = f32x4.splat(<f32>(right - left + 1));
  const end = <usize>(right - left + 1) * 4;
  const squares = f32x4.splat(<f32>SQUARES);
  let columns = f32x4(0, 1, 2, 3);
  let at: usize = 0;
  do {
    const us = f32x4.add(f32x4.splat(u), f32x4.mul(columns, f32x4.splat(stepU)));
    const vs = f32x4.add(f32x4.splat(v), f32x4.mul(columns, f32x4.splat(stepV)));
    // As unsigned bits, a negative float or NaN is larger than any that is in range.
    const votes = v128.and(i32x4.lt_u(i32x4.max_u(us, vs), squares), f32x4.lt(columns, count));
    const m = v128.and(
      votes,
      f32x4.mul(f32x4.mul(v128.load(lengths + at), v128.load(weights + at)), rowWeight),
    );
    const direction = v128.and(
      votes,
      f32x4.mul(f32x4.add(v128.load(turns + at), turnShift), f32x4.splat(<f32>DIRECTIONS)),
    );
    const wholeU = f32x4.floor(v128.and(votes, us));
    const wholeV = f32x4.floor(v128.and(votes, vs));
    const wholeT = f32x4.floor(direction);
    const t = f32x4.sub(direction, wholeT);
    const fractionV = f32x4.sub(v128.and(votes, vs), wholeV);
    const mu = f32x4.mul(m, f32x4.sub(v128.and(votes, us), wholeU));
    const mv = f32x4.mul(m, fractionV);
    const muv = f32x4.mul(mu, fractionV);
    const square = i32x4.shl(floatsToInts(f32x4.add(f32x4.mul(wholeV, squares), wholeU)), 8);
    const slots = i32x4.add(square, i32x4.shr_u(i32x4.shl(floatsToInts(wholeT), 29), 24));
    const low = f32x4.shuffle(m, mu, 0, 4, 1, 5);
    const lowV = f32x4.shuffle(mv, muv, 0, 4, 1, 5);
    const high = f32x4.shuffle(m, mu, 2, 6, 3, 7);
    const highV = f32x4.shuffle(mv, muv, 2, 6, 3, 7);
    addVote(
      SUMS + i32x4.extract_lane(slots, 0),
      i64x2.shuffle(low, lowV, 0, 2),
      f32x4.shuffle(t, t, 0, 0, 0, 0),
    );
    addVote(
      SUMS + COPY_BYTES + i32x4.extract_lane(slots, 1),
      i64x2.shuffle(low, lowV, 1, 3),
      f32x4.shuffle(t, t, 1, 1, 1, 1),
    );
    addVote(
      SUMS + i32x4.extract_lane(slots, 2),
      i64x2.shuffle(high, highV, 0, 2),
      f32x4.shuffle(t, t, 2, 2, 2, 2),
    );
    addVote(
      SUMS + COPY_BYTES + i32x4.extract_lane(slots, 3),
      i64x2.shuffle(high, highV, 1, 3),
      f32x4.shuffle(t, t, 3, 3, 3, 3),
    );
    columns = f32x4.add(columns, f32x4.splat(4));
    at += 16;
  } while (at < end);
}

function castVotes(octave: Octave, frame: Frame, window: Window, cellSize: f64): void {
  const stepU = frame.cos / cellSize;
  const stepV = -frame.sin / cellSize;
  // Half the width of the strips |u| < 2.5 and |v| < 2.5 along a row, and how their middles move down the rows.
  const reachU = abs(2.5 / stepU);
  const reachV = abs(2.5 / stepV);
  const slantU = reachU < 1e9 ? stepV / stepU : 0;
  const slantV = reachV < 1e9 ? -stepU / stepV : 0;
  for (let y = window.top; y <= window.bottom; y++) {
    const dy = <f64>y - frame.y;
    const left = max(<f64>window.left, ceil(frame.x + max(dy * slantU - reachU, dy * slantV - reachV)));
    const right = min(<f64>window.right, floor(frame.x + min(dy * slantU + reachU, dy * slantV + reachV)));
    if (!(left <= right)) continue;
    const dx = left - frame.x;
    const u = <f32>(2.5 + dx * stepU - dy * stepV);
    const v = <f32>(2.5 + dx * stepV + dy * stepU);
    voteAlongRow(octave, frame, window, y, <i32>left, <i32>right, u, v, <f32>stepU, <f32>stepV);
  }
}

function bothCopies(at: usize): v128 {
  return f32x4.add(v128.load(at), v128.load(at + COPY_BYTES));
}

function unfold(): void {
  memory.fill(RINGED, 0, RINGED_BYTES);
  for (let square: usize = 0; square < SQUARES * SQUARES; square++) {
    const slots = SUMS + square * SQUARE_BYTES;
    const corner = RINGED + (square + square / SQUARES) * DIRECTIONS * 4;
    let fromBefore = bothCopies(slots + SQUARE_BYTES - 16);
    for (let direction: usize = 0; direction < DIRECTIONS; direction++) {
      const toNext = bothCopies(slots + direction * SLOT_BYTES + 16);
      const moments = f32x4.add(f32x4.sub(bothCopies(slots + direction * SLOT_BYTES), toNext), fromBefore);
      fromBefore = toNext;
      const both = f32x4.extract_lane(moments, 3);
      const onlyU = f32x4.extract_lane(moments, 1) - both;
      const onlyV = f32x4.extract_lane(moments, 2) - both;
      bump<f32>(corner, direction, f32x4.extract_lane(moments, 0) - onlyU - onlyV - both);
      bump<f32>(corner, direction + DIRECTIONS, onlyU);
      bump<f32>(corner, direction + DIRECTIONS * 6, onlyV);
      bump<f32>(corner, direction + DIRECTIONS * 7, both);
    }
  }
  for (let at: usize = 0; at < 512; at += 16) {
    // The differences above can leave a rounding error below zero.
    v128.store(HISTOGRAM + at, f32x4.pmax(v128.load(RINGED + 7 * 32 + at + (at >> 7) * 64), f32x4.splat(0)));
  }
}

/** On a caller's own field, border pixels vote too, and the threshold counts per pixel. */
export function describe(
  octave: Octave,
  frame: Frame,
  magnification: f64,
  windowSize: f64,
  threshold: f64,
  isOwnField: bool,
  asBytes: bool,
  target: usize,
): void {
  memory.fill(SUMS, 0, 2 * COPY_BYTES);
  let pixels: f64 = 1;
  if (isInside(octave, frame)) {
    const cellSize = magnification * frame.scale;
    const window = openWindow(
      octave,
      frame,
      floor(2.5 * Math.SQRT2 * cellSize + 0.5),
      isOwnField ? 0 : 1,
      windowSize * cellSize,
    );
    castVotes(octave, frame, window, cellSize);
    if (isOwnField) pixels = <f64>(window.right - window.left + 1) * <f64>(window.bottom - window.top + 1);
  }
  unfold();
  finishDescriptor(HISTOGRAM, 128, <f32>(threshold * pixels), asBytes, target);
}
