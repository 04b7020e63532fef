// The nearest of a node's centres, for one row or for four. Rows come widened to i16. Centres stay bytes,
// which halves the memory that a descent must fetch.
import { addDot, distancesFromDots, dotFour, leastLane, sumEach } from "@vl/core/kernel/byte-rows";

@unmanaged
export class Centres {
  /** The first centre, and its u32 squared length. The others follow each. */
  values: usize;
  norms: usize;
  count: usize;
  stride: usize;
}

export function nearestToOne(node: Centres, wide: usize, norm: u32): u32 {
  const stride = node.stride;
  const count = node.count;
  const last = node.values + (count - 1) * stride;
  let least = i32x4.splat(-1);
  let best = i32x4.splat(0);
  let centres = i32x4(0, 1, 2, 3);
  for (let centre: usize = 0; centre < count; centre += 4) {
    const a = node.values + centre * stride;
    const b = min(a + stride, last);
    const dots = dotFour<i16, u8>(wide, a, b, min(b + stride, last), min(b + stride * 2, last), stride);
    const isPadding = i32x4.ge_s(centres, i32x4.splat(<i32>count));
    const distances = v128.or(distancesFromDots(norm, v128.load(node.norms + centre * 4), dots), isPadding);
    best = i32x4.max_u(best, v128.and(centres, i32x4.lt_u(distances, least)));
    least = i32x4.min_u(least, distances);
    centres = i32x4.add(centres, i32x4.splat(4));
  }
  return i32x4.extract_lane(leastLane(v128.or(best, i32x4.ne(least, leastLane(least)))), 0);
}

/** The squared distances less the rows' own squared lengths. They fit i32, since rows have at most 32,768 bytes. */
function scoresOf(centreNorm: usize, dots: v128): v128 {
  return i32x4.sub(v128.load32_splat(centreNorm), i32x4.add(dots, dots));
}

/** `wide` has eight values of each row in turn. Two centres are taken at a time, so each load serves several products. */
export function nearestToFour(node: Centres, wide: usize): v128 {
  const stride = node.stride;
  const count = node.count;
  const end = wide + stride * 8;
  let least = i32x4.splat(i32.MAX_VALUE);
  let best = i32x4.splat(0);
  for (let first: usize = 0; first < count; first += 2) {
    const second = min(first + 1, count - 1);
    let atFirst = node.values + first * stride;
    let atSecond = node.values + second * stride;
    let firstA = i32x4.splat(0);
    let firstB = firstA;
    let firstC = firstA;
    let firstD = firstA;
    let secondA = firstA;
    let secondB = firstA;
    let secondC = firstA;
    let secondD = firstA;
    let at = wide;
    do {
      const ofFirst = v128.load8x8_u(atFirst);
      const ofSecond = v128.load8x8_u(atSecond);
      const a = v128.load(at);
      firstA = addDot(firstA, a, ofFirst);
      secondA = addDot(secondA, a, ofSecond);
      const b = v128.load(at, 16);
      firstB = addDot(firstB, b, ofFirst);
      secondB = addDot(secondB, b, ofSecond);
      const c = v128.load(at, 32);
      firstC = addDot(firstC, c, ofFirst);
      secondC = addDot(secondC, c, ofSecond);
      const d = v128.load(at, 48);
      firstD = addDot(firstD, d, ofFirst);
      secondD = addDot(secondD, d, ofSecond);
      atFirst += 8;
      atSecond += 8;
      at += 64;
    } while (at < end);
    const firstDots = sumEach(firstA, firstB, firstC, firstD);
    const toFirst = scoresOf(node.norms + first * 4, firstDots);
    best = i32x4.max_u(best, v128.and(i32x4.splat(<i32>first), i32x4.lt_s(toFirst, least)));
    least = i32x4.min_s(least, toFirst);
    const secondDots = sumEach(secondA, secondB, secondC, secondD);
    const toSecond = scoresOf(node.norms + second * 4, secondDots);
    best = i32x4.max_u(best, v128.and(i32x4.splat(<i32>second), i32x4.lt_s(toSecond, least)));
    least = i32x4.min_s(least, toSecond);
  }
  return best;
}

/** Widens four rows as `nearestToFour` wants them. */
export function widenFour(a: usize, b: usize, c: usize, d: usize, stride: usize, wide: usize): void {
  let target = wide;
  let column: usize = 0;
  do {
    v128.store(target, v128.load8x8_u(a + column));
    v128.store(target, v128.load8x8_u(b + column), 16);
    v128.store(target, v128.load8x8_u(c + column), 32);
    v128.store(target, v128.load8x8_u(d + column), 48);
    target += 64;
    column += 8;
  } while (column < stride);
}
