// Exact squared distances between byte vectors, as |x|² + |c|² − 2 x·c with 16-bit dot products.
// Rows are padded with zeros to `stride`, a multiple of 8. "Wide" rows hold the same values as i16.

/** Pads `count` rows of `cols` bytes to `stride`, in place. */
export function spreadRows(rows: usize, count: usize, cols: usize, stride: usize): void {
  if (cols === stride) return;
  const lastMask = u64.MAX_VALUE >> <u64>((stride - cols) * 8);
  for (let row = <i32>count - 1; row >= 0; row--) {
    let mask = lastMask;
    for (let at = <i32>stride - 8; at >= 0; at -= 8) {
      store<u64>(rows + row * stride + at, load<u64>(rows + row * cols + at) & mask);
      mask = u64.MAX_VALUE;
    }
  }
}

export function sumLanes(lanes: v128): u32 {
  const pairs = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

/** The sums of the lanes of four vectors. */
export function sumEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = i32x4.add(i32x4.shuffle(a, b, 0, 4, 1, 5), i32x4.shuffle(a, b, 2, 6, 3, 7));
  const cd = i32x4.add(i32x4.shuffle(c, d, 0, 4, 1, 5), i32x4.shuffle(c, d, 2, 6, 3, 7));
  return i32x4.add(i64x2.shuffle(ab, cd, 0, 2), i64x2.shuffle(ab, cd, 1, 3));
}

export function addDot(sum: v128, a: v128, b: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(a, b));
}

/** Eight values from `column` on, of a row of u8 or of i16. */
function loadEight<T>(row: usize, column: usize): v128 {
  return sizeof<T>() === 1 ? v128.load8x8_u(row + column) : v128.load(row + column * 2);
}

function loadNextEight<T>(row: usize, column: usize): v128 {
  return sizeof<T>() === 1 ? v128.load8x8_u(row + column, 8) : v128.load(row + column * 2, 16);
}

/** Widens a row into every `step`th vector from `target` on, and returns its squared length. */
export function widenRow(row: usize, stride: usize, target: usize, step: usize): u32 {
  let norm = i32x4.splat(0);
  let column: usize = 0;
  do {
    const values = loadEight<u8>(row, column);
    v128.store(target + column * 2 * step, values);
    norm = addDot(norm, values, values);
    column += 8;
  } while (column < stride);
  return sumLanes(norm);
}

export function distanceToWide(row: usize, wide: usize, stride: usize): u32 {
  let sum = i32x4.splat(0);
  let column: usize = 0;
  do {
    const gap = i16x8.sub(loadEight<u8>(row, column), loadEight<i16>(wide, column));
    sum = addDot(sum, gap, gap);
    column += 8;
  } while (column < stride);
  return sumLanes(sum);
}

/** The dot products of a row of type X with four rows of type C. */
export function dotFour<X, C>(x: usize, a: usize, b: usize, c: usize, d: usize, stride: usize): v128 {
  let sumA = i32x4.splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  // Sixteen columns a turn, after eight alone if their number asks for that.
  let column = stride & 8;
  if (column) {
    const values = loadEight<X>(x, 0);
    sumA = i32x4.dot_i16x8_s(values, loadEight<C>(a, 0));
    sumB = i32x4.dot_i16x8_s(values, loadEight<C>(b, 0));
    sumC = i32x4.dot_i16x8_s(values, loadEight<C>(c, 0));
    sumD = i32x4.dot_i16x8_s(values, loadEight<C>(d, 0));
  }
  for (; column < stride; column += 16) {
    const low = loadEight<X>(x, column);
    const high = loadNextEight<X>(x, column);
    sumA = addDot(addDot(sumA, low, loadEight<C>(a, column)), high, loadNextEight<C>(a, column));
    sumB = addDot(addDot(sumB, low, loadEight<C>(b, column)), high, loadNextEight<C>(b, column));
    sumC = addDot(addDot(sumC, low, loadEight<C>(c, column)), high, loadNextEight<C>(c, column));
    sumD = addDot(addDot(sumD, low, loadEight<C>(d, column)), high, loadNextEight<C>(d, column));
  }
  return sumEach(sumA, sumB, sumC, sumD);
}

export function distancesFromDots(norm: u32, otherNorms: v128, dots: v128): v128 {
  return i32x4.sub(i32x4.add(i32x4.splat(norm), otherNorms), i32x4.add(dots, dots));
}

/** The smallest u32 lane, in every lane. */
export function leastLane(lanes: v128): v128 {
  const pairs = i32x4.min_u(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.min_u(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2));
}

/** The first index of the smallest of `count` u32, where `count` is a multiple of 4. */
export function indexOfLeast(values: usize, count: usize): u32 {
  let least = v128.load(values);
  for (let at = values + 16; at < values + count * 4; at += 16) least = i32x4.min_u(least, v128.load(at));
  least = leastLane(least);
  // Sixteen at a time, so that small counts need no branch; a false match past the end comes after the true one.
  let matches = 0;
  let at = values - 64;
  do {
    at += 64;
    const low = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(at), least), i32x4.eq(v128.load(at, 16), least));
    const high = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(at, 32), least), i32x4.eq(v128.load(at, 48), least));
    matches = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
  } while (!matches);
  return <u32>((at - values) >> 2) + ctz(matches);
}
