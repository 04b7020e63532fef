// The order of a pixel's neighbours, and its weight. The lanes of a vector are two patches.
import { get, set } from "@vl/core/kernel/array";
import { entryOf, indexAt, sortIntoGroups } from "./sort";

const MOST_NEIGHBOURS: usize = 8;
const VALUES: usize = memory.data(MOST_NEIGHBOURS * 16, 16);
const ENTRIES: usize = memory.data(MOST_NEIGHBOURS * 8, 8);

/** A neighbour's place: f64 weights for the right and lower pixels, and the upper left pixel's byte offset. */
const NEIGHBOUR_BYTES: usize = 24;

function mixed(first: v128, second: v128, weight: v128): v128 {
  return f64x2.add(f64x2.mul(f64x2.sub(f64x2.splat(1), weight), first), f64x2.mul(weight, second));
}

/** Interpolates `count` neighbours into `VALUES`, rounded to floats. Returns the address of the next place. */
export function sampleNeighbours(places: usize, count: usize, patches: usize, rowBytes: usize): usize {
  let place = places;
  let to = VALUES;
  do {
    const right = v128.load64_splat(place);
    const upper = patches + load<u32>(place, 16);
    const lower = upper + rowBytes;
    const value = mixed(
      mixed(v128.load(upper), v128.load(upper, 16), right),
      mixed(v128.load(lower), v128.load(lower, 16), right),
      v128.load64_splat(place, 8),
    );
    v128.store(to, f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(value)));
    place += NEIGHBOUR_BYTES;
    to += 16;
  } while (to < VALUES + count * 16);
  return place;
}

/**
 * Compares each pair of neighbours. Each half of the result has a code, with a digit of base 3 for each pair's
 * order, and above it the number of pairs that differ by more than the threshold.
 */
export function compareNeighbours(count: usize, thresholds: v128): v128 {
  const end = VALUES + count * 16;
  const negated = f64x2.neg(thresholds);
  let codes = i32x4.splat(0);
  let weights = codes;
  let first = VALUES;
  do {
    const a = v128.load(first);
    first += 16;
    let second = first;
    do {
      const b = v128.load(second);
      const gaps = f64x2.sub(a, b);
      const tripled = i32x4.add(i32x4.add(codes, codes), codes);
      codes = i32x4.sub(tripled, i32x4.add(f64x2.lt(a, b), f64x2.le(a, b)));
      weights = i32x4.sub(weights, v128.or(f64x2.gt(gaps, thresholds), f64x2.lt(gaps, negated)));
      second += 16;
    } while (second < end);
  } while (first + 16 < end);
  return i32x4.shuffle(codes, weights, 0, 4, 2, 6);
}

/** The lexicographic rank of the order of one patch's neighbours, darkest first. */
export function rankOfOrder(count: usize, lane: usize): u32 {
  for (let index: usize = 0; index < count; index++)
    set<u64>(ENTRIES, index, entryOf(<f32>get<f64>(VALUES, 2 * index + lane), index));
  sortIntoGroups(ENTRIES, 0, count, 1, count);
  let rank: u32 = 0;
  let unused: u32 = 255;
  for (let position: usize = 0; position < count; position++) {
    const bit = u32(1) << u32(indexAt(ENTRIES, position));
    rank = rank * <u32>(count - position) + popcnt(unused & (bit - 1));
    unused ^= bit;
  }
  return rank;
}
