// What an update changed in one centre, as a list of steps, and its effect on a block of rows. A step takes two
// columns, by their u32 offsets in the block. Most changes are of ±1, and sums of those fit 16 bits: then a step
// adds one column and subtracts the other. Otherwise it has two i16 factors after its offsets.
import { get } from "../array";
import { addDot, sumLanes } from "../byte-rows";
import { highPairs, lowPairs } from "../vector";
import { BLOCK_ROWS } from "./columns";

export const STEP_BYTES: usize = 12;
/** 255 times this fits an i16. */
const MOST_UNIT_STEPS: usize = 128;

@unmanaged
export class Change {
  steps: usize;
  end: usize;
  hasFactors: bool;
  /** In the centre's squared length. */
  norm: i32;
}

/** Lists the steps from the i16 centre `before` to `now`. There are at most `stride` of them. */
export function listSteps(change: Change, before: usize, now: usize, stride: usize): void {
  const one = i16x8.splat(1);
  let changes = i32x4.splat(0);
  let falls = changes;
  let sizes = changes;
  for (let at: usize = 0; at < stride * 2; at += 16) {
    const fall = i16x8.sub(v128.load(before + at), v128.load(now + at));
    changes = addDot(changes, i16x8.min_u(fall, one), one);
    falls = addDot(falls, fall, one);
    sizes = addDot(sizes, i16x8.abs(fall), one);
  }
  const changed = <usize>sumLanes(changes);
  const fallen = <usize>(sumLanes(sizes) + sumLanes(falls)) / 2;
  const risen = <usize>sumLanes(sizes) - fallen;
  // A step with factors costs a little more than two without.
  const hasFactors = max(fallen, risen) > min(changed, MOST_UNIT_STEPS);
  const steps = change.steps;
  change.hasFactors = hasFactors;
  change.end = steps + (hasFactors ? (changed + 1) / 2 : max(fallen, risen)) * STEP_BYTES;
  // What is left over takes the column of zeros.
  for (let step = steps; step < change.end; step += 4) store<u32>(step, stride * BLOCK_ROWS);
  let first = steps;
  let second = steps + 4;
  let listed: usize = 0;
  for (let eight: usize = 0; eight < stride; eight += 8) {
    let bits = i16x8.bitmask(i16x8.ne(v128.load(before + eight * 2), v128.load(now + eight * 2)));
    for (; bits !== 0; bits &= bits - 1, listed++) {
      const column = eight + ctz(bits);
      const fall = <i32>get<i16>(before, column) - get<i16>(now, column);
      if (hasFactors) {
        const step = steps + (listed >> 1) * STEP_BYTES;
        store<u32>(step + (listed & 1) * 4, column * BLOCK_ROWS);
        store<i16>(step + (listed & 1) * 2, 2 * fall, 8);
        continue;
      }
      // Masks, since the sign cannot be predicted.
      const hasRisen = fall >> 31;
      for (let left = (fall ^ hasRisen) - hasRisen; left > 0; left--) {
        store<u32>(first + ((second - first) & hasRisen), column * BLOCK_ROWS);
        first += STEP_BYTES & ~hasRisen;
        second += STEP_BYTES & hasRisen;
      }
    }
  }
}

function addToScores(scores: usize, amounts: v128, norm: v128): void {
  v128.store(scores, i32x4.add(i32x4.add(v128.load(scores), norm), amounts));
}

/** Adds twice eight i16. */
function addTwice(scores: usize, sums: v128, norm: v128): void {
  addToScores(scores, i32x4.shl(i32x4.extend_low_i16x8_s(sums), 1), norm);
  addToScores(scores + 16, i32x4.shl(i32x4.extend_high_i16x8_s(sums), 1), norm);
}

function addSixteen(scores: usize, wholes: v128, highs: v128, norm: v128): void {
  addTwice(scores, i16x8.sub(wholes, i16x8.shl(highs, 8)), norm);
  addTwice(scores + 32, highs, norm);
}

/** Sums of whole i16 and of their high bytes give those of the low bytes too, without a mask in the loop. */
export function applyUnitSteps(scores: usize, block: usize, steps: usize, end: usize, norm: v128): void {
  let wholes = i16x8.splat(0);
  let highs = wholes;
  let laterWholes = wholes;
  let laterHighs = wholes;
  let step = steps;
  do {
    const added = block + load<u32>(step);
    const taken = block + load<u32>(step, 4);
    const a = v128.load(added);
    const b = v128.load(taken);
    const c = v128.load(added, 16);
    const d = v128.load(taken, 16);
    wholes = i16x8.add(wholes, i16x8.sub(a, b));
    highs = i16x8.add(highs, i16x8.sub(i16x8.shr_u(a, 8), i16x8.shr_u(b, 8)));
    laterWholes = i16x8.add(laterWholes, i16x8.sub(c, d));
    laterHighs = i16x8.add(laterHighs, i16x8.sub(i16x8.shr_u(c, 8), i16x8.shr_u(d, 8)));
    step += STEP_BYTES;
  } while (step < end);
  addSixteen(scores, wholes, highs, norm);
  addSixteen(scores + 64, laterWholes, laterHighs, norm);
}

/** For 16 rows. */
export function applyFactors(scores: usize, block: usize, steps: usize, end: usize, norm: v128): void {
  const lowBytes = i16x8.splat(255);
  let s0 = i32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let step = steps;
  do {
    const first = v128.load(block + load<u32>(step));
    const second = v128.load(block + load<u32>(step, 4));
    const factors = v128.load32_splat(step, 8);
    const low = lowPairs(first, second);
    const high = highPairs(first, second);
    s0 = addDot(s0, factors, v128.and(low, lowBytes));
    s1 = addDot(s1, factors, v128.and(high, lowBytes));
    s2 = addDot(s2, factors, i16x8.shr_u(low, 8));
    s3 = addDot(s3, factors, i16x8.shr_u(high, 8));
    step += STEP_BYTES;
  } while (step < end);
  addToScores(scores, s0, norm);
  addToScores(scores + 16, s1, norm);
  addToScores(scores + 32, s2, norm);
  addToScores(scores + 48, s3, norm);
}
