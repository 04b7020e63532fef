// Bilinear samples of a level on a slanted grid.
import { roundUp, set } from "@vl/core/kernel/array";
import { addProduct, loadDoubles, roundedWithin } from "@vl/core/kernel/vector";

/** The sample i to the right of the middle and j below it comes from (x, y) + i × across + j × down. */
@unmanaged
class Grid {
  x: f64;
  y: f64;
  acrossX: f64;
  acrossY: f64;
  downX: f64;
  downY: f64;
  radius: i32;
  level: usize;
  stride: usize;
  /** Positions are clamped from 0 to these. As in VLFeat, the last column is left out. */
  right: f64;
  bottom: f64;
}

const GRID: usize = memory.data(offsetof<Grid>(), 8);

/** Addresses and weights wait here, so that no load waits for the work of finding its address. */
const WAITING_BYTES: usize = 1024 * 4;
const ADDRESSES: usize = memory.data(WAITING_BYTES, 16);
const RIGHTS: usize = memory.data(WAITING_BYTES, 16);
const LOWERS: usize = memory.data(WAITING_BYTES, 16);

/** Positions are fixed-point numbers, relative to the pixel in the middle. */
const FRACTION_BITS = 22;
const ONE: f64 = 4194304;
const MOST_REACH: f64 = 500;

function mixed(first: v128, second: v128, weights: v128): v128 {
  return f32x4.add(first, f32x4.mul(f32x4.sub(second, first), weights));
}

/** The pixels at two addresses, each followed by its right neighbour. */
function twoPairs(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

function interpolate(bytes: usize, stride: usize, target: usize): void {
  let at: usize = 0;
  do {
    const a = load<usize>(at, ADDRESSES);
    const b = load<usize>(at, ADDRESSES + 4);
    const c = load<usize>(at, ADDRESSES + 8);
    const d = load<usize>(at, ADDRESSES + 12);
    const lowers = v128.load(at, LOWERS);
    const first = mixed(
      twoPairs(a, b),
      twoPairs(a + stride, b + stride),
      f32x4.shuffle(lowers, lowers, 0, 0, 1, 1),
    );
    const second = mixed(
      twoPairs(c, d),
      twoPairs(c + stride, d + stride),
      f32x4.shuffle(lowers, lowers, 2, 2, 3, 3),
    );
    const lefts = f32x4.shuffle(first, second, 0, 2, 4, 6);
    v128.store(target + at, mixed(lefts, f32x4.shuffle(first, second, 1, 3, 5, 7), v128.load(at, RIGHTS)));
    at += 16;
  } while (at < bytes);
}

/** A position's x in lane 0 and its y in lane 2, as fixed-point numbers. What is further than any sample is clamped. */
function fixed(position: v128): v128 {
  return roundedWithin(f64x2.mul(position, f64x2.splat(ONE)), -MOST_REACH * ONE, MOST_REACH * ONE);
}

function xsOf(position: v128): v128 {
  return i32x4.shuffle(position, position, 0, 0, 0, 0);
}

function ysOf(position: v128): v128 {
  return i32x4.shuffle(position, position, 2, 2, 2, 2);
}

function fractionsOf(positions: v128): v128 {
  const fractions = v128.and(positions, i32x4.splat((1 << FRACTION_BITS) - 1));
  return f32x4.mul(f32x4.convert_i32x4_s(fractions), f32x4.splat(<f32>(1 / ONE)));
}

/** Lists the samples of `bytes` of whole rows, from the row that is `j` below the middle. */
function listSamples(grid: Grid, j: i32, bytes: usize, isClamped: bool): void {
  const middle = f64x2(grid.x, grid.y);
  const pixel = f64x2.floor(middle);
  const across = f64x2(grid.acrossX, grid.acrossY);
  const down = f64x2(grid.downX, grid.downY);
  const origin = i32x4.splat(<i32>(grid.level + <usize>grid.y * grid.stride + <usize>grid.x * 4));
  const stride = i32x4.splat(<i32>grid.stride);
  const least = fixed(f64x2.neg(pixel));
  const most = fixed(f64x2.sub(f64x2(grid.right, grid.bottom), pixel));
  const step = fixed(across);
  const fourSteps = fixed(f64x2.mul(across, f64x2.splat(4)));
  const laneXs = i32x4.mul(xsOf(step), i32x4(0, 1, 2, 3));
  const laneYs = i32x4.mul(ysOf(step), i32x4(0, 1, 2, 3));
  const rowBytes = roundUp(2 * grid.radius + 1, 4) * 4;
  let rowStart = addProduct<f64>(f64x2.sub(middle, pixel), across, f64x2.splat(-grid.radius));
  rowStart = addProduct<f64>(rowStart, down, f64x2.splat(j));
  let at: usize = 0;
  do {
    let anyXs = i32x4.add(laneXs, xsOf(fixed(rowStart)));
    let anyYs = i32x4.add(laneYs, ysOf(fixed(rowStart)));
    const end = at + rowBytes;
    do {
      const xs = isClamped ? i32x4.min_s(i32x4.max_s(anyXs, xsOf(least)), xsOf(most)) : anyXs;
      const ys = isClamped ? i32x4.min_s(i32x4.max_s(anyYs, ysOf(least)), ysOf(most)) : anyYs;
      const rows = i32x4.add(origin, i32x4.mul(i32x4.shr_s(ys, FRACTION_BITS), stride));
      v128.store(at, i32x4.add(rows, i32x4.shl(i32x4.shr_s(xs, FRACTION_BITS), 2)), ADDRESSES);
      v128.store(at, fractionsOf(xs), RIGHTS);
      v128.store(at, fractionsOf(ys), LOWERS);
      anyXs = i32x4.add(anyXs, xsOf(fourSteps));
      anyYs = i32x4.add(anyYs, ysOf(fourSteps));
      at += 16;
    } while (at < end);
    rowStart = f64x2.add(rowStart, down);
  } while (at < bytes);
}

/** For a grid that stays within `MOST_REACH` of its middle. A sample's position is right to about 2e-6 pixels. */
function sampleQuickly(grid: Grid, isClamped: bool, target: usize): void {
  const radius = grid.radius;
  const rowBytes = roundUp(2 * radius + 1, 4) * 4;
  const batch = <i32>(WAITING_BYTES / rowBytes);
  for (let j = -radius; j <= radius; j += batch) {
    const bytes = min(batch, radius + 1 - j) * rowBytes;
    if (isClamped) inline.always(listSamples(grid, j, bytes, true));
    else inline.always(listSamples(grid, j, bytes, false));
    interpolate(bytes, grid.stride, target + (j + radius) * rowBytes);
  }
}

function sampleInDoubles(grid: Grid, target: usize): void {
  const radius = grid.radius;
  const last = f64x2(grid.right, grid.bottom);
  const across = f64x2(grid.acrossX, grid.acrossY);
  for (let j = -radius; j <= radius; j++) {
    const row = target + (j + radius) * roundUp(2 * radius + 1, 4) * 4;
    const middle = f64x2(grid.x + <f64>j * grid.downX, grid.y + <f64>j * grid.downY);
    for (let i = -radius; i <= radius; i++) {
      const anywhere = f64x2.add(middle, f64x2.mul(across, f64x2.splat(<f64>i)));
      const position = f64x2.pmin(f64x2.pmax(anywhere, f64x2.splat(0)), last);
      const pixel = roundedWithin(f64x2.floor(position), 0, Infinity);
      const weights = f64x2.sub(position, f64x2.floor(position));
      const address =
        grid.level + i32x4.extract_lane(pixel, 2) * grid.stride + i32x4.extract_lane(pixel, 0) * 4;
      const upper = loadDoubles<f32>(address);
      const gaps = f64x2.sub(loadDoubles<f32>(address + grid.stride), upper);
      const pair = addProduct<f64>(upper, gaps, f64x2.shuffle(weights, weights, 1, 1));
      const first = f64x2.extract_lane(pair, 0);
      set<f32>(
        row,
        i + radius,
        <f32>(first + (f64x2.extract_lane(pair, 1) - first) * f64x2.extract_lane(weights, 0)),
      );
    }
  }
}

/**
 * Writes 2 × radius + 1 rows of as many samples, each padded to whole vectors. The level needs a finite row after its
 * last. With `isExact`, the samples are VLFeat's to the bit.
 */
export function samplePatch(
  level: usize,
  stride: usize,
  width: i32,
  height: i32,
  x: f64,
  y: f64,
  acrossX: f64,
  acrossY: f64,
  downX: f64,
  downY: f64,
  radius: i32,
  isExact: bool,
  target: usize,
): void {
  const grid = changetype<Grid>(GRID);
  grid.x = x;
  grid.y = y;
  grid.acrossX = acrossX;
  grid.acrossY = acrossY;
  grid.downX = downX;
  grid.downY = downY;
  grid.radius = radius;
  grid.level = level;
  grid.stride = stride;
  grid.right = <f64>max(width - 2, 0);
  grid.bottom = <f64>(height - 1);
  // The padding of each row is sampled too.
  const reachX = <f64>(radius + 3) * (abs(acrossX) + abs(downX)) + 1;
  const reachY = <f64>(radius + 3) * (abs(acrossY) + abs(downY)) + 1;
  const isClamped = x < reachX || y < reachY || x + reachX > grid.right || y + reachY > grid.bottom;
  const isInside = min(x, y) >= 0 && x <= <f64>width && y <= <f64>height;
  if (isInside && max(reachX, reachY) < MOST_REACH && !isExact) sampleQuickly(grid, isClamped, target);
  else sampleInDoubles(grid, target);
}
