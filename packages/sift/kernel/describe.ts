// The 4 × 4 × 8 histogram of a frame.
import { finishDescriptor } from "@vl/core/kernel/descriptor";
import { addTo } from "@vl/core/kernel/vector";
import { Frame, Level } from "./level";
import { COPY_BYTES, castVotes, DIRECTIONS, SLOT_BYTES, SQUARE_BYTES, SQUARES, SUMS } from "./votes";
import { isInside, openWindow } from "./window";

/** f32 [6][6][direction]: the cells, with a ring around them for the shares that fall outside. */
const RINGED_BYTES: usize = 6 * 6 * DIRECTIONS * 4;
const RINGED: usize = memory.data(RINGED_BYTES, 16);
const HISTOGRAM: usize = memory.data(128 * 4, 16);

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
