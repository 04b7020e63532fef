// Gradients of rows of i16, eight pixels at a time. A pixel's x and y share a lane, so one dot gives its squared length.

import { set } from "@vl/core/kernel/array";
import { highPairs, lowPairs } from "@vl/core/kernel/vector";
import { Job } from "./layout";

/** A sample of the detector's rows is its grey level times this. */
export const SAMPLE_SCALE: i32 = 64;

function differences(before: usize, after: usize): v128 {
  return i16x8.sub(v128.load(after), v128.load(before));
}

function squares(pairs: v128): v128 {
  return i32x4.dot_i16x8_s(pairs, pairs);
}

function storeFour(at: usize, lengths: usize, pairs: v128, squared: v128, unit: v128): void {
  v128.store(at, pairs);
  v128.store(lengths, f32x4.mul(f32x4.sqrt(f32x4.convert_i32x4_s(squared)), unit));
}

/** Of equal gradients, the first channel's. */
function storeStrongest(at: usize, lengths: usize, red: v128, green: v128, blue: v128, unit: v128): void {
  const redSquares = squares(red);
  const greenSquares = squares(green);
  const blueSquares = squares(blue);
  const leader = v128.bitselect(green, red, i32x4.gt_s(greenSquares, redSquares));
  const leaderSquares = i32x4.max_s(redSquares, greenSquares);
  const winner = v128.bitselect(blue, leader, i32x4.gt_s(blueSquares, leaderSquares));
  storeFour(at, lengths, winner, i32x4.max_s(leaderSquares, blueSquares), unit);
}

/**
 * Writes each pixel's gradient in its strongest channel: the i16 pair of x and y to `binOffsets`, and the
 * length to `votes`. A sample is its grey level times `scale`.
 */
export function findShortGradients(
  job: Job,
  above: usize,
  row: usize,
  below: usize,
  isColour: bool,
  scale: i32,
): void {
  const unit = f32x4.splat(1 / <f32>scale);
  const green = job.rowBytes;
  const end = job.votes + job.width * 4;
  let left = job.transposed ? above : row - 2;
  let right = job.transposed ? below : row + 2;
  let up = job.transposed ? row - 2 : above;
  let down = job.transposed ? row + 2 : below;
  let pairs = job.binOffsets;
  let lengths = job.votes;
  do {
    const x = differences(left, right);
    const y = differences(up, down);
    const low = lowPairs(x, y);
    const high = highPairs(x, y);
    if (isColour) {
      const greenX = differences(left + green, right + green);
      const greenY = differences(up + green, down + green);
      const blueX = differences(left + green * 2, right + green * 2);
      const blueY = differences(up + green * 2, down + green * 2);
      inline.always(
        storeStrongest(pairs, lengths, low, lowPairs(greenX, greenY), lowPairs(blueX, blueY), unit),
      );
      inline.always(
        storeStrongest(
          pairs + 16,
          lengths + 16,
          high,
          highPairs(greenX, greenY),
          highPairs(blueX, blueY),
          unit,
        ),
      );
    } else {
      storeFour(pairs, lengths, low, squares(low), unit);
      storeFour(pairs + 16, lengths + 16, high, squares(high), unit);
    }
    left += 16;
    right += 16;
    up += 16;
    down += 16;
    pairs += 32;
    lengths += 32;
  } while (lengths < end);
  set<f32>(job.votes, 0, 0);
  set<f32>(job.votes, job.width - 1, 0);
}

/** Leaves the pairs as `findGradients` of ./bins does. Only their direction matters, so they may be 2¹⁶ times as long. @apart */
export function pairsToFloats(job: Job): void {
  const xs = job.binOffsets;
  const ys = job.nextVotes;
  const end = job.width * 4;
  let at: usize = 0;
  do {
    const pairs = v128.load(xs + at);
    v128.store(xs + at, f32x4.convert_i32x4_s(i32x4.shl(pairs, 16)));
    v128.store(ys + at, f32x4.convert_i32x4_s(v128.and(pairs, i32x4.splat(0xffff0000))));
    at += 16;
  } while (at < end);
}
