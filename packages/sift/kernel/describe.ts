// The 4 × 4 × 8 histogram of a frame.
//
// A pixel lies in one of the 5 × 5 squares between cell centres, at the fractions (u, v), and between two
// directions, at the fraction t. Rather than share its vote m eight ways, it adds m × (1, u, v, uv) and t times
// that to its square and direction: two vector additions. `unfold` turns those sums into the shares.
import { finishDescriptor } from "@vl/core/kernel/descriptor";
import { addTo } from "@vl/core/kernel/vector";
import { findGradient } from "./gradient";
import { Frame, Level, rowOf, TILE_HEIGHT } from "./level";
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

/** Votes wait here, so that adding them up never waits for working out where they go: a slot, t, and the moments. */
const MOST_WAITING: usize = 256;
const SLOTS: usize = memory.data((MOST_WAITING * 2 + 8) * 4, 16);
const FRACTIONS: usize = memory.data((MOST_WAITING * 2 + 8) * 4, 16);
const MOMENTS: usize = memory.data((MOST_WAITING * 2 + 8) * 16, 16);

function addVotes(bytes: usize): void {
  let at: usize = 0;
  do {
    const slot = load<usize>(at, SLOTS);
    const moments = v128.load(at * 4, MOMENTS);
    const share = f32x4.mul(moments, v128.load32_splat(at, FRACTIONS));
    v128.store(slot, f32x4.add(v128.load(slot, SUMS), moments), SUMS);
    v128.store(slot, f32x4.add(v128.load(slot, SUMS + 16), share), SUMS + 16);
    at += 4;
  } while (at < bytes);
}

/** Lists the votes of a run of pixels from `to` on. `u` and `v` are those of the row's first, counted in squares. */
function listVotes(
  lengths: usize,
  turns: usize,
  weights: usize,
  from: usize,
  end: usize,
  to: usize,
  rowWeight: v128,
  turnShift: v128,
  u: v128,
  v: v128,
  stepU: v128,
  stepV: v128,
): void {
  const squares = f32x4.splat(<f32>SQUARES);
  let columns = f32x4.add(f32x4.splat(<f32>(<i32>(from >> 2))), f32x4(0, 1, 2, 3));
  let at = from;
  let out = to;
  do {
    const us = f32x4.add(u, f32x4.mul(columns, stepU));
    const vs = f32x4.add(v, f32x4.mul(columns, stepV));
    columns = f32x4.add(columns, f32x4.splat(4));
    // As unsigned bits, a negative float or NaN is larger than any that is in range.
    const isOutside = i32x4.ge_u(i32x4.max_u(us, vs), squares);
    const m = v128.andnot(
      f32x4.mul(f32x4.mul(v128.load(lengths + at), v128.load(weights + at)), rowWeight),
      isOutside,
    );
    const direction = f32x4.mul(f32x4.add(v128.load(turns + at), turnShift), f32x4.splat(<f32>DIRECTIONS));
    const wholeU = f32x4.floor(us);
    const wholeV = f32x4.floor(vs);
    const wholeT = f32x4.floor(direction);
    const fractionV = v128.andnot(f32x4.sub(vs, wholeV), isOutside);
    const mu = f32x4.mul(m, v128.andnot(f32x4.sub(us, wholeU), isOutside));
    const mv = f32x4.mul(m, fractionV);
    const muv = f32x4.mul(mu, fractionV);
    // Adding 2²³ leaves a whole float's value in its low bits, and the shifts drop the rest.
    const square = i32x4.shl(
      f32x4.add(f32x4.add(f32x4.mul(wholeV, squares), wholeU), f32x4.splat(8388608)),
      24,
    );
    const turn = i32x4.shr_u(i32x4.shl(f32x4.add(wholeT, f32x4.splat(8388608)), 29), 8);
    const slots = i32x4.shr_u(v128.andnot(v128.or(square, turn), isOutside), 16);
    v128.store(out, i32x4.add(slots, i32x4(0, <i32>COPY_BYTES, 0, <i32>COPY_BYTES)), SLOTS);
    v128.store(out, f32x4.sub(direction, wholeT), FRACTIONS);
    const low = f32x4.shuffle(m, mu, 0, 4, 1, 5);
    const lowV = f32x4.shuffle(mv, muv, 0, 4, 1, 5);
    const high = f32x4.shuffle(m, mu, 2, 6, 3, 7);
    const highV = f32x4.shuffle(mv, muv, 2, 6, 3, 7);
    v128.store(out * 4, i64x2.shuffle(low, lowV, 0, 2), MOMENTS);
    v128.store(out * 4, i64x2.shuffle(low, lowV, 1, 3), MOMENTS + 16);
    v128.store(out * 4, i64x2.shuffle(high, highV, 0, 2), MOMENTS + 32);
    v128.store(out * 4, i64x2.shuffle(high, highV, 1, 3), MOMENTS + 48);
    at += 16;
    out += 16;
  } while (at < end);
}

/** Each row of the window that crosses the turned square: its first and last pixel, and u and v at the first. */
@unmanaged
class Span {
  left: i32;
  right: i32;
  u: f32;
  v: f32;
}

/** Lists a `Span` for each row, empty where `left` > `right`, and finds the gradient under them. */
function listSpans(level: Level, frame: Frame, window: Window, stepU: f64, stepV: f64): void {
  // Half the width of the strips |u| < 2.5 and |v| < 2.5 along a row, and how their middles move down the rows.
  const reachU = abs(2.5 / stepU);
  const reachV = abs(2.5 / stepV);
  const slantU = reachU < 1e9 ? stepV / stepU : 0;
  const slantV = reachV < 1e9 ? -stepU / stepV : 0;
  // The right end is negated, so that one vector finds both; a scalar maximum is slow.
  const slantsU = f64x2(slantU, -slantU);
  const slantsV = f64x2(slantV, -slantV);
  const bounds = f64x2(<f64>window.left, -(<f64>window.right));
  const centre = f64x2(frame.x, -frame.x);
  const along = f64x2(stepU, stepV);
  const down = f64x2(-stepV, stepU);
  let at = level.spans;
  let y = window.top;
  do {
    const dy = f64x2.splat(<f64>y - frame.y);
    const ends = f64x2.pmax(
      f64x2.sub(f64x2.mul(dy, slantsU), f64x2.splat(reachU)),
      f64x2.sub(f64x2.mul(dy, slantsV), f64x2.splat(reachV)),
    );
    const span = f64x2.pmax(bounds, f64x2.ceil(f64x2.add(centre, ends)));
    const dx = f64x2.splat(f64x2.extract_lane(f64x2.sub(span, centre), 0));
    const squares = f64x2.add(f64x2.add(f64x2.splat(2.5), f64x2.mul(dx, along)), f64x2.mul(dy, down));
    const pixels = i32x4.mul(i32x4.trunc_sat_f64x2_s_zero(span), i32x4(1, -1, 0, 0));
    v128.store(at, i64x2.shuffle(pixels, f32x4.demote_f64x2_zero(squares), 0, 2));
    at += offsetof<Span>();
  } while (++y <= window.bottom);
  let left = i32.MAX_VALUE;
  let right = -1;
  at = level.spans;
  for (y = window.top; y <= window.bottom && level.gaussian; y++, at += offsetof<Span>()) {
    const span = changetype<Span>(at);
    if (span.left <= span.right) {
      left = min(left, span.left);
      right = max(right, span.right);
    }
    if (right < 0 || (<usize>(y + 1) % TILE_HEIGHT !== 0 && y < window.bottom)) continue;
    findGradient(level, left, right, y, y);
    left = i32.MAX_VALUE;
    right = -1;
  }
}

function castVotes(level: Level, frame: Frame, window: Window, cellSize: f64): void {
  if (window.top > window.bottom) return;
  listSpans(level, frame, window, frame.cos / cellSize, -frame.sin / cellSize);
  const stepU = f32x4.splat(<f32>(frame.cos / cellSize));
  const stepV = f32x4.splat(<f32>(-frame.sin / cellSize));
  const turnShift = f32x4.splat(<f32>(1 - frame.turn));
  let waiting: usize = 0;
  for (let row = 0; row <= window.bottom - window.top; row++) {
    const span = changetype<Span>(level.spans + row * offsetof<Span>());
    if (span.left > span.right) continue;
    const lengths = rowOf(level.gradient, window.top + row) + span.left * 4;
    const weights = level.columnWeights + (span.left - window.left) * 4;
    const rowWeight = v128.load32_splat(level.rowWeights + row * 4);
    const bytes = <usize>(span.right - span.left + 1) * 4;
    let from: usize = 0;
    do {
      const end = min(bytes, from + MOST_WAITING * 4);
      listVotes(
        lengths,
        lengths + level.turnsAt,
        weights,
        from,
        end,
        waiting,
        rowWeight,
        turnShift,
        f32x4.splat(span.u),
        f32x4.splat(span.v),
        stepU,
        stepV,
      );
      waiting += end - from;
      from = end;
      if (waiting >= MOST_WAITING * 4) {
        addVotes(waiting);
        waiting = 0;
      }
    } while (from < bytes);
  }
  if (waiting) addVotes(waiting);
}

function bothCopies(at: usize): v128 {
  return f32x4.add(v128.load(at), v128.load(at + COPY_BYTES));
}

/** Adds four directions' shares to a cell. */
function addShares(cell: usize, m: v128, mu: v128, mv: v128, both: v128): void {
  const onlyU = f32x4.sub(mu, both);
  const onlyV = f32x4.sub(mv, both);
  addTo(cell, f32x4.sub(f32x4.sub(f32x4.sub(m, onlyU), onlyV), both));
  addTo(cell + DIRECTIONS * 4, onlyU);
  addTo(cell + DIRECTIONS * 24, onlyV);
  addTo(cell + DIRECTIONS * 28, both);
}

/** A direction's moments: its own, less what goes to the next, plus what comes from the one at `before`. */
function momentsAt(slot: usize, before: usize): v128 {
  return f32x4.add(f32x4.sub(bothCopies(slot), bothCopies(slot + 16)), bothCopies(before + 16));
}

function unfold(): void {
  memory.fill(RINGED, 0, RINGED_BYTES);
  for (let half: usize = 0; half < SQUARES * SQUARES * 2; half++) {
    const slots = SUMS + half * (SQUARE_BYTES / 2);
    const a = momentsAt(slots, (half & 1 ? slots : slots + SQUARE_BYTES) - SLOT_BYTES);
    const b = momentsAt(slots + SLOT_BYTES, slots);
    const c = momentsAt(slots + SLOT_BYTES * 2, slots + SLOT_BYTES);
    const d = momentsAt(slots + SLOT_BYTES * 3, slots + SLOT_BYTES * 2);
    const lowAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
    const lowCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
    const highAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
    const highCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
    addShares(
      RINGED + (half + (half / (SQUARES * 2)) * 2) * 16,
      i64x2.shuffle(lowAB, lowCD, 0, 2),
      i64x2.shuffle(lowAB, lowCD, 1, 3),
      i64x2.shuffle(highAB, highCD, 0, 2),
      i64x2.shuffle(highAB, highCD, 1, 3),
    );
  }
  for (let at: usize = 0; at < 512; at += 16) {
    // The differences above can leave a rounding error below zero.
    v128.store(HISTOGRAM + at, f32x4.pmax(v128.load(RINGED + 7 * 32 + at + (at >> 7) * 64), f32x4.splat(0)));
  }
}

/** On a caller's own field, border pixels vote too, and the threshold counts per pixel. */
export function describe(
  level: Level,
  frame: Frame,
  magnification: f64,
  windowSize: f64,
  threshold: f64,
  isOwnField: bool,
  isRoot: bool,
  asBytes: bool,
  target: usize,
): void {
  memory.fill(SUMS, 0, 2 * COPY_BYTES);
  let pixels: f64 = 1;
  if (isInside(level, frame)) {
    const cellSize = magnification * frame.scale;
    const window = openWindow(
      level,
      frame,
      floor(2.5 * Math.SQRT2 * cellSize + 0.5),
      isOwnField ? 0 : 1,
      windowSize * cellSize,
    );
    castVotes(level, frame, window, cellSize);
    if (isOwnField) pixels = <f64>(window.right - window.left + 1) * <f64>(window.bottom - window.top + 1);
  }
  unfold();
  finishDescriptor(HISTOGRAM, 128, <f32>(threshold * pixels), isRoot, asBytes, target);
}
