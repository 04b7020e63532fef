// Gradients of rows of i16, eight pixels at a time. A pixel's x and y share a lane, so one dot gives its squared length.

import { set } from "@vl/core/kernel/array";
import { highPairs, lowPairs } from "@vl/core/kernel/vector";
import { Job } from "./layout";

/** A sample of the detector's rows is its grey level times this. */
export const SAMPLE_SCALE: i32 = 64;

function alongRow(row: usize): v128 {
  return i16x8.sub(v128.load(row, 2), v128.load(row - 2));
}

function acrossRows(above: usize, below: usize): v128 {
  return i16x8.sub(v128.load(below), v128.load(above));
}

function squares(pairs: v128): v128 {
  return i32x4.dot_i16x8_s(pairs, pairs);
}

/** Of two equal gradients, the first. */
function stronger(first: v128, second: v128): v128 {
  return v128.bitselect(second, first, i32x4.gt_s(squares(second), squares(first)));
}

function storeFour(pairs: v128, xs: usize, ys: usize, lengths: usize, unit: v128): void {
  // Only the direction of x and y matters, so both may stay in the upper half of their lanes.
  v128.store(xs, f32x4.convert_i32x4_s(i32x4.shl(pairs, 16)));
  v128.store(ys, f32x4.convert_i32x4_s(v128.and(pairs, i32x4.splat(0xffff0000))));
  v128.store(lengths, f32x4.mul(f32x4.sqrt(f32x4.convert_i32x4_s(squares(pairs))), unit));
}

/** Leaves what `findGradients` of ./bins does. A sample is its grey level times `scale`. */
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
  const blue = green * 2;
  const xs = job.transposed ? job.nextVotes : job.binOffsets;
  const ys = job.transposed ? job.binOffsets : job.nextVotes;
  const lengths = job.votes;
  const end = job.width * 2;
  let at: usize = 0;
  do {
    let x = alongRow(row + at);
    let y = acrossRows(above + at, below + at);
    let low = lowPairs(x, y);
    let high = highPairs(x, y);
    if (isColour) {
      x = alongRow(row + at + green);
      y = acrossRows(above + at + green, below + at + green);
      low = stronger(low, lowPairs(x, y));
      high = stronger(high, highPairs(x, y));
      x = alongRow(row + at + blue);
      y = acrossRows(above + at + blue, below + at + blue);
      low = stronger(low, lowPairs(x, y));
      high = stronger(high, highPairs(x, y));
    }
    const to = at * 2;
    storeFour(low, xs + to, ys + to, lengths + to, unit);
    storeFour(high, xs + to + 16, ys + to + 16, lengths + to + 16, unit);
    at += 16;
  } while (at < end);
  set<f32>(lengths, 0, 0);
  set<f32>(lengths, job.width - 1, 0);
}
