// From gradients or angles to a bin and a vote for each pixel of a row.
import { get, set } from "@vl/core/kernel/array";
import { demoted, floatsToInts } from "@vl/core/kernel/vector";
import { Job } from "./layout";

function alongRow(row: usize): v128 {
  return f32x4.sub(v128.load(row, 4), v128.load(row - 4));
}

function acrossRows(above: usize, below: usize): v128 {
  return f32x4.sub(v128.load(below), v128.load(above));
}

function squaredLength(x: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y));
}

/** Writes each pixel's gradient in its strongest channel: x to `binOffsets`, y to `nextVotes`, length to `votes`. @apart */
export function findGradients(job: Job, above: usize, row: usize, below: usize, isColour: bool): void {
  const green = job.rowBytes;
  const blue = green * 2;
  const alongs = job.transposed ? job.nextVotes : job.binOffsets;
  const acrosses = job.transposed ? job.binOffsets : job.nextVotes;
  const lengths = job.votes;
  const end = job.width * 4;
  let at: usize = 0;
  do {
    let along = alongRow(row + at);
    let across = acrossRows(above + at, below + at);
    let square = squaredLength(along, across);
    if (isColour) {
      const greenAlong = alongRow(row + at + green);
      const greenAcross = acrossRows(above + at + green, below + at + green);
      const blueAlong = alongRow(row + at + blue);
      const blueAcross = acrossRows(above + at + blue, below + at + blue);
      const greenSquare = squaredLength(greenAlong, greenAcross);
      const blueSquare = squaredLength(blueAlong, blueAcross);
      const isGreen = f32x4.gt(greenSquare, square);
      square = f32x4.pmax(square, greenSquare);
      const isBlue = f32x4.gt(blueSquare, square);
      square = f32x4.pmax(square, blueSquare);
      along = v128.bitselect(blueAlong, v128.bitselect(greenAlong, along, isGreen), isBlue);
      across = v128.bitselect(blueAcross, v128.bitselect(greenAcross, across, isGreen), isBlue);
    }
    v128.store(alongs + at, along);
    v128.store(acrosses + at, across);
    v128.store(lengths + at, f32x4.sqrt(square));
    at += 16;
  } while (at < end);
  // The outermost columns have no gradient.
  set<f32>(lengths, 0, 0);
  set<f32>(lengths, job.width - 1, 0);
}

/** Minus the number of the four slopes at `slopes` that lie below `rise` / `run`. */
function countSlopesBelow(slopes: usize, rise: v128, run: v128): v128 {
  const first = f32x4.gt(rise, f32x4.mul(run, v128.load(slopes)));
  const second = f32x4.gt(rise, f32x4.mul(run, v128.load(slopes, 16)));
  const third = f32x4.gt(rise, f32x4.mul(run, v128.load(slopes, 32)));
  const fourth = f32x4.gt(rise, f32x4.mul(run, v128.load(slopes, 48)));
  return i32x4.add(i32x4.add(first, second), i32x4.add(third, fourth));
}

/**
 * Folds each gradient into the first quadrant, and counts the bin edges below it. `slopes` has a vector
 * for each of those edges, padded with infinities to a positive multiple of four.
 * @apart
 */
export function chooseNearestBins(job: Job, slopes: usize): void {
  const n = <i32>job.orientations;
  const slopesEnd = slopes + (n >> 1) * 16;
  const offsets = job.binOffsets;
  const ys = job.nextVotes;
  const end = job.width * 4;
  const binBytes = i32x4.splat(<i32>job.stripBinBytes);
  const halfTurn = i32x4.splat(n);
  // A tie goes to the smaller bin modulo n. In a mirrored quadrant that is the steeper one, unless n is 2.
  const tieStep = i32x4.splat(n === 2 ? 0 : 1);
  // With one orientation, both halves tie towards bin 0, so neither is turned over.
  const lowerBound = f32x4.splat(n === 1 ? -Infinity : 0);
  const zero = f32x4.splat(0);
  let at: usize = 0;
  do {
    const x = v128.load(offsets + at);
    const y = v128.load(ys + at);
    const isLower = f32x4.lt(y, lowerBound);
    const isMirrored = f32x4.lt(v128.xor(x, i32x4.shl(isLower, 31)), zero);
    const run = f32x4.abs(x);
    const rise = i32x4.add(f32x4.abs(y), v128.and(isMirrored, tieStep));
    let count = countSlopesBelow(slopes, rise, run);
    if (n > 9) {
      for (let more = slopes + 64; more < slopesEnd; more += 64)
        count = i32x4.add(count, countSlopesBelow(more, rise, run));
    }
    const signed = i32x4.sub(isMirrored, v128.xor(count, isMirrored));
    const bin = i32x4.add(signed, i32x4.add(v128.and(isMirrored, halfTurn), v128.and(isLower, halfTurn)));
    v128.store(offsets + at, i32x4.mul(bin, binBytes));
    at += 16;
  } while (at < end);
}

/** Splits four votes between the bin below `position`, which is `floor`, and the next. */
function shareVotes(job: Job, at: usize, position: v128, floor: v128): void {
  const vote = v128.load(job.votes + at);
  const next = f32x4.mul(vote, f32x4.sub(position, floor));
  v128.store(job.nextVotes + at, next);
  v128.store(job.votes + at, f32x4.sub(vote, next));
}

/** The arc tangent on [0, 1] to within 2e-7, as Abramowitz and Stegun's 4.4.49 gives it. */
const ATAN_TERMS: usize = memory.data<f32>([
  0.0028662257, -0.0161657367, 0.0429096138, -0.07528964, 0.1065626393, -0.1420889944, 0.1999355085,
  -0.3333314528, 1,
]);

function atanStep(sum: v128, square: v128, term: usize): v128 {
  return f32x4.add(f32x4.mul(sum, square), v128.load32_splat(ATAN_TERMS + term * 4));
}

function atanOfRatio(ratio: v128): v128 {
  const square = f32x4.mul(ratio, ratio);
  let sum = atanStep(atanStep(v128.load32_splat(ATAN_TERMS), square, 1), square, 2);
  sum = atanStep(atanStep(atanStep(sum, square, 3), square, 4), square, 5);
  return f32x4.mul(ratio, atanStep(atanStep(atanStep(sum, square, 6), square, 7), square, 8));
}

/** `turn` − `angle` in the lanes of `mask`, and `angle` in the others. */
function reflect(angle: v128, turn: v128, mask: v128): v128 {
  return f32x4.abs(f32x4.sub(v128.and(turn, mask), angle));
}

/** @apart */
export function shareBetweenBins(job: Job): void {
  const n = <f32>job.orientations;
  const offsets = job.binOffsets;
  const ys = job.nextVotes;
  const binBytes = i32x4.splat(<i32>job.stripBinBytes);
  const binsPerRadian = f32x4.splat(n / Mathf.PI);
  const lastBin = f32x4.splat(2 * n - 1);
  const end = job.width * 4;
  // Two short loops overlap better in the processor than one long chain.
  let at: usize = 0;
  do {
    const x = v128.load(offsets + at);
    const y = v128.load(ys + at);
    const run = f32x4.abs(x);
    const rise = f32x4.abs(y);
    const ratio = f32x4.div(f32x4.pmin(run, rise), f32x4.pmax(run, rise));
    // No gradient makes 0 / 0, which the comparison turns into 0.
    let position = f32x4.mul(atanOfRatio(v128.and(ratio, f32x4.eq(ratio, ratio))), binsPerRadian);
    position = reflect(position, f32x4.splat(n / 2), f32x4.gt(rise, run));
    position = reflect(position, f32x4.splat(n), i32x4.shr_s(x, 31));
    v128.store(offsets + at, reflect(position, f32x4.splat(2 * n), i32x4.shr_s(y, 31)));
    at += 16;
  } while (at < end);
  at = 0;
  do {
    const position = v128.load(offsets + at);
    const floor = f32x4.pmin(f32x4.floor(position), lastBin);
    shareVotes(job, at, position, floor);
    v128.store(offsets + at, i32x4.mul(floatsToInts(floor), binBytes));
    at += 16;
  } while (at < end);
}

// Below this, float32 arithmetic wraps a bin exactly.
const LARGEST_QUICK_POSITION: f32 = 1048576;

function wrapFarAngles(angles: usize, binWidth: f64, period: f64): v128 {
  for (let lane: usize = 0; lane < 4; lane++) {
    const position = <f64>get<f32>(angles, lane) / binWidth;
    set<f32>(angles, lane, <f32>((isFinite(<f32>position) ? <f64>(<f32>position) : position) % period));
  }
  return v128.load(angles);
}

/** Bins a row of a polar field, whose angles are in `binOffsets` and whose moduli are in `votes`. */
export function binAngles(job: Job): void {
  const offsets = job.binOffsets;
  const binWidth = Math.PI / <f64>job.orientations;
  const binWidths = f64x2.splat(binWidth);
  const period = f32x4.splat(<f32>job.period);
  const binBytes = i32x4.splat(<i32>job.stripBinBytes);
  for (let at: usize = 0, end = job.width * 4; at < end; at += 16) {
    const low = f64x2.div(f64x2.promote_low_f32x4(v128.load64_zero(offsets + at)), binWidths);
    let position = demoted(
      low,
      f64x2.div(f64x2.promote_low_f32x4(v128.load64_zero(offsets + at, 8)), binWidths),
    );
    if (v128.any_true(f32x4.gt(f32x4.abs(position), f32x4.splat(LARGEST_QUICK_POSITION)))) {
      position = wrapFarAngles(offsets + at, binWidth, <f64>job.period);
    }
    const floor = f32x4.floor(position);
    let bin = floatsToInts(f32x4.sub(floor, f32x4.mul(period, f32x4.floor(f32x4.div(floor, period)))));
    v128.store(job.votes + at, f32x4.pmax(v128.load(job.votes + at), f32x4.splat(0)));
    if (job.bilinear) shareVotes(job, at, position, floor);
    else bin = i32x4.sub(bin, f32x4.ge(position, f32x4.add(floor, f32x4.splat(0.5))));
    v128.store(offsets + at, i32x4.mul(bin, binBytes));
  }
}
