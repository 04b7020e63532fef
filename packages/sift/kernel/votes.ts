// A pixel lies in one of the 5 × 5 squares between cell centres, at the fractions (u, v), and between two
// directions, at the fraction t. Rather than share its vote m eight ways, it adds m × (1, u, v, uv) and t times
// that to its square and direction: two vector additions. describe.ts turns those sums into the shares.
import { Frame, Level, Span } from "./level";
import { listSpans } from "./spans";
import { Window } from "./window";

export const SQUARES: usize = 5;
export const DIRECTIONS: usize = 8;
export const SLOT_BYTES: usize = 32;
export const SQUARE_BYTES: usize = DIRECTIONS * SLOT_BYTES;
/** Even and odd pixels have sums of their own, so that neighbours do not wait for each other. */
export const COPY_BYTES: usize = SQUARES * SQUARES * SQUARE_BYTES;
export const SUMS: usize = memory.data(2 * COPY_BYTES, 16);
const SECOND_COPY: f32 = 8388608 + <f32>(SQUARES * SQUARES);

/** Votes wait here, so that adding them up never waits for working out where they go: a slot, t, and the moments. */
const MOST_WAITING: usize = 256;
const SLOTS: usize = memory.data((MOST_WAITING + 8) * 4, 16);
const FRACTIONS: usize = memory.data((MOST_WAITING + 8) * 4, 16);
const MOMENTS: usize = memory.data((MOST_WAITING + 8) * 16, 16);

/** The next pixels to list: a `Span`, and the bytes into it. */
let nextSpan: usize = 0;
let nextOffset: usize = 0;

function addVote(slot: usize, moments: v128, fraction: v128): void {
  v128.store(slot, f32x4.add(v128.load(slot, SUMS), moments), SUMS);
  v128.store(slot, f32x4.add(v128.load(slot, SUMS + 16), f32x4.mul(moments, fraction)), SUMS + 16);
}

/** Four at a time, so empty votes make up the number. @apart */
function addVotes(bytes: usize): void {
  const zero = f32x4.splat(0);
  v128.store(bytes, zero, FRACTIONS);
  v128.store(bytes, zero, SLOTS);
  for (let at = bytes; at < bytes + 12; at += 4) v128.store(at * 4, zero, MOMENTS);
  let at: usize = 0;
  do {
    addVote(load<usize>(at, SLOTS), v128.load(at * 4, MOMENTS), v128.load32_splat(at, FRACTIONS));
    addVote(
      load<usize>(at, SLOTS + 4),
      v128.load(at * 4, MOMENTS + 16),
      v128.load32_splat(at, FRACTIONS + 4),
    );
    addVote(
      load<usize>(at, SLOTS + 8),
      v128.load(at * 4, MOMENTS + 32),
      v128.load32_splat(at, FRACTIONS + 8),
    );
    addVote(
      load<usize>(at, SLOTS + 12),
      v128.load(at * 4, MOMENTS + 48),
      v128.load32_splat(at, FRACTIONS + 12),
    );
    at += 16;
  } while (at < bytes);
}

/** For each four pixels along a row: how far they are from its first in u, and then in v. */
function tabulateSteps(steps: usize, columns: i32, stepU: f32, stepV: f32): void {
  let along = f32x4(0, 1, 2, 3);
  for (let at = steps; at < steps + columns * 8; at += 32) {
    v128.store(at, f32x4.mul(along, f32x4.splat(stepU)));
    v128.store(at, f32x4.mul(along, f32x4.splat(stepV)), 16);
    along = f32x4.add(along, f32x4.splat(4));
  }
}

/**
 * Lists votes until their slots take at least `bytes`, and returns how many they take. One loop serves all rows, since
 * the end of a loop over each could not be predicted.
 * @apart
 */
function listVotes(bytes: usize, steps: usize, turnsAt: usize, turnShift: v128): usize {
  // Adding 2²³ leaves a whole float's value in its low bits, and the shifts drop the rest.
  const lowBits = f32x4.splat(8388608);
  const lowBitsAndCopy = f32x4(8388608, SECOND_COPY, 8388608, SECOND_COPY);
  let at = nextSpan;
  let offset = nextOffset;
  let out: usize = 0;
  do {
    const span = changetype<Span>(at);
    const anyU = f32x4.add(v128.load32_splat(at + offsetof<Span>("u")), v128.load(steps + 2 * offset));
    const anyV = f32x4.add(v128.load32_splat(at + offsetof<Span>("v")), v128.load(steps + 2 * offset, 16));
    // As unsigned bits, a negative float or NaN is larger than any that is in range.
    const larger = i32x4.max_u(anyU, anyV);
    const isInside = i32x4.eq(i32x4.min_u(larger, i32x4.splat(reinterpret<i32>(<f32>SQUARES) - 1)), larger);
    const us = v128.and(anyU, isInside);
    const vs = v128.and(anyV, isInside);
    const lengths = span.lengths + offset;
    const weighted = f32x4.mul(v128.load(lengths), v128.load(span.weights + offset));
    const m = v128.and(f32x4.mul(weighted, v128.load32_splat(at + offsetof<Span>("rowWeight"))), isInside);
    const direction = f32x4.mul(
      f32x4.add(v128.load(lengths + turnsAt), turnShift),
      f32x4.splat(<f32>DIRECTIONS),
    );
    const wholeU = f32x4.floor(us);
    const wholeV = f32x4.floor(vs);
    const wholeT = f32x4.floor(direction);
    v128.store(out, f32x4.sub(direction, wholeT), FRACTIONS);
    const square = f32x4.add(f32x4.add(f32x4.mul(wholeV, f32x4.splat(<f32>SQUARES)), wholeU), lowBitsAndCopy);
    const turn = i32x4.shr_u(i32x4.shl(f32x4.add(wholeT, lowBits), 29), 24);
    v128.store(out, v128.or(i32x4.shl(square, 8), turn), SLOTS);
    const fractionV = f32x4.sub(vs, wholeV);
    const mu = f32x4.mul(m, f32x4.sub(us, wholeU));
    const mv = f32x4.mul(m, fractionV);
    const muv = f32x4.mul(mu, fractionV);
    const low = f32x4.shuffle(m, mu, 0, 4, 1, 5);
    const lowV = f32x4.shuffle(mv, muv, 0, 4, 1, 5);
    const high = f32x4.shuffle(m, mu, 2, 6, 3, 7);
    const highV = f32x4.shuffle(mv, muv, 2, 6, 3, 7);
    v128.store(out * 4, i64x2.shuffle(low, lowV, 0, 2), MOMENTS);
    v128.store(out * 4, i64x2.shuffle(low, lowV, 1, 3), MOMENTS + 16);
    v128.store(out * 4, i64x2.shuffle(high, highV, 0, 2), MOMENTS + 32);
    v128.store(out * 4, i64x2.shuffle(high, highV, 1, 3), MOMENTS + 48);
    // Masks, which compile to less than conditions do.
    const spare = <i32>(span.bytes - offset) - 16;
    const goesOn = -spare >> 31;
    out += 16 + (spare & ~goesOn);
    offset = (offset + 16) & goesOn;
    at += offsetof<Span>() & ~goesOn;
  } while (out < bytes);
  nextSpan = at;
  nextOffset = offset;
  return out;
}

/** Adds the votes of a frame's pixels to `SUMS`. */
export function castVotes(level: Level, frame: Frame, window: Window, cellSize: f64): void {
  if (window.top > window.bottom) return;
  const stepU = frame.cos / cellSize;
  const stepV = -frame.sin / cellSize;
  let bytes = listSpans(level, frame, window, stepU, stepV);
  tabulateSteps(level.steps, window.right - window.left + 1, <f32>stepU, <f32>stepV);
  const turnShift = f32x4.splat(<f32>(1 - frame.turn));
  nextSpan = level.spans;
  nextOffset = 0;
  while (bytes > 0) {
    const listed = listVotes(min(bytes, MOST_WAITING * 4), level.steps, level.turnsAt, turnShift);
    addVotes(listed);
    bytes -= listed;
  }
}
