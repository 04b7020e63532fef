// Gives each pixel the nearest of its block's four clusters, four pixels at a time.
import { get } from "@vl/core/kernel/array";
import { addProduct } from "@vl/core/kernel/vector";
import { Clustering, COLOUR, centreOf, TALLY_BYTES } from "./clustering";

const FORMER: usize = memory.data(16, 16);

function addToTally(tally: usize, position: v128, count: f64): void {
  v128.store(tally, addProduct<f64>(v128.load(tally), position, f64x2.splat(count)));
  store<f64>(tally, load<f64>(tally, 16) + count, 16);
}

/** Moves each pixel whose bit is set from its label in `FORMER` to the one in `labels`. */
function moveTallies(job: Clustering, changed: u32, labels: usize, x: usize, y: usize): void {
  for (let left = changed; left !== 0; left &= left - 1) {
    const lane = <usize>ctz(left);
    const position = f64x2(<f64>(<i32>(x + lane)), <f64>(<i32>y));
    addToTally(job.tallies + get<u32>(FORMER, lane) * TALLY_BYTES, position, -1);
    addToTally(job.tallies + get<u32>(labels, lane) * TALLY_BYTES, position, 1);
  }
  job.changes += <usize>popcnt(changed);
}

function squaredGap(values: v128, other: usize): v128 {
  const gaps = f32x4.sub(values, v128.load32_splat(other));
  return f32x4.mul(gaps, gaps);
}

function withPosition(colourDistances: v128, xs: v128, centre: usize, down: v128, factor: v128): v128 {
  return addProduct<f32>(colourDistances, factor, f32x4.add(squaredGap(xs, centre), down));
}

/** The pixels of row `y` in the block whose upper left cluster is `first`. The row is held as row `held`. */
function assignSpan(
  job: Clustering,
  first: usize,
  from: usize,
  to: usize,
  y: usize,
  held: usize,
  keepsTallies: bool,
): void {
  const stride = job.stride;
  const samples = job.image + held * job.channels * stride;
  const labels = job.labels + held * stride;
  const distances = job.distances + held * stride;
  const centreBytes = job.centreBytes;
  const upperLeft = centreOf(job, first);
  const upperRight = upperLeft + centreBytes;
  const lowerLeft = centreOf(job, first + job.columns);
  const lowerRight = lowerLeft + centreBytes;
  const ys = f32x4.splat(<f32>(<i32>y));
  const downUpperLeft = squaredGap(ys, upperLeft + 4);
  const downUpperRight = squaredGap(ys, upperRight + 4);
  const downLowerLeft = squaredGap(ys, lowerLeft + 4);
  const downLowerRight = squaredGap(ys, lowerRight + 4);
  const factor = f32x4.splat(job.factor);
  const upperLabels = i32x4.splat(<i32>first);
  const lowerLabels = i32x4.splat(<i32>(first + job.columns));
  const end = i32x4.splat(<i32>to);
  let columns = i32x4.add(i32x4.splat(<i32>from), i32x4(0, 1, 2, 3));
  let x = from;
  do {
    let at = samples + x * 4;
    let values = v128.load(at);
    let a = squaredGap(values, upperLeft + COLOUR);
    let b = squaredGap(values, upperRight + COLOUR);
    let c = squaredGap(values, lowerLeft + COLOUR);
    let d = squaredGap(values, lowerRight + COLOUR);
    for (let offset = COLOUR + 4; offset < centreBytes; offset += 4) {
      at += stride;
      values = v128.load(at);
      a = f32x4.add(a, squaredGap(values, upperLeft + offset));
      b = f32x4.add(b, squaredGap(values, upperRight + offset));
      c = f32x4.add(c, squaredGap(values, lowerLeft + offset));
      d = f32x4.add(d, squaredGap(values, lowerRight + offset));
    }
    const xs = f32x4.convert_i32x4_s(columns);
    a = withPosition(a, xs, upperLeft, downUpperLeft, factor);
    b = withPosition(b, xs, upperRight, downUpperRight, factor);
    c = withPosition(c, xs, lowerLeft, downLowerLeft, factor);
    d = withPosition(d, xs, lowerRight, downLowerRight, factor);
    const upper = f32x4.pmin(a, b);
    const lower = f32x4.pmin(c, d);
    // A true comparison is −1, so subtracting it steps to the right. The earlier cluster wins a tie.
    const nearest = v128.bitselect(
      i32x4.sub(lowerLabels, f32x4.lt(d, c)),
      i32x4.sub(upperLabels, f32x4.lt(b, a)),
      f32x4.lt(lower, upper),
    );
    if (keepsTallies) {
      const isInside = i32x4.lt_s(columns, end);
      const former = v128.load(labels + x * 4);
      const changed = v128.andnot(isInside, i32x4.eq(nearest, former));
      v128.store(
        distances + x * 4,
        v128.bitselect(f32x4.pmin(upper, lower), v128.load(distances + x * 4), isInside),
      );
      if (v128.any_true(changed)) {
        v128.store(FORMER, former);
        v128.store(labels + x * 4, v128.bitselect(nearest, former, changed));
        inline.always(moveTallies(job, i32x4.bitmask(changed), labels + x * 4, x, y));
      }
    } else {
      v128.store(labels + x * 4, nearest);
    }
    columns = i32x4.add(columns, i32x4.splat(4));
    x += 4;
  } while (x < to);
}

/** Relabels row `y`, but for the blocks none of whose clusters has moved. */
export function reassignRow(job: Clustering, blockRow: usize, y: usize): void {
  for (let block: usize = 0; block + 1 < job.columns; block++) {
    const first = blockRow * job.columns + block;
    const from = get<usize>(job.blockXs, block);
    const to = get<usize>(job.blockXs, block + 1);
    const moved = load<u16>(job.hasMoved + first) | load<u16>(job.hasMoved + first + job.columns);
    if (moved && from < to) inline.always(assignSpan(job, first, from, to, y, y, true));
  }
}

/** Labels row `y` for a clustering that holds that row alone. */
export function assignOnlyRow(job: Clustering, blockRow: usize, y: usize): void {
  for (let block: usize = 0; block + 1 < job.columns; block++) {
    const from = get<usize>(job.blockXs, block);
    const to = get<usize>(job.blockXs, block + 1);
    const first = blockRow * job.columns + block;
    if (from < to) inline.always(assignSpan(job, first, from, to, y, 0, false));
  }
}
