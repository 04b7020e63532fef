// The nearest of a node's centres for eight rows, with a row in each lane. Each later centre, a rival, is scored
// against the node's first, which therefore needs no products of its own.
import { reserveArray } from "@vl/core/kernel/arena";
import { get, roundUp, set } from "@vl/core/kernel/array";
import { addDot } from "@vl/core/kernel/byte-rows";
import { highPairs, lowPairs } from "@vl/core/kernel/vector";
import { Centres } from "./nearest";

/** Rivals are scored three at a time, which with two vectors of rows fills the registers. */
const TILE_RIVALS: usize = 3;

/** A node whose tiles would take more is not packed. */
const MOST_TILE_BYTES: usize = 98304;

function tilesFor(centres: usize): usize {
  return (centres + TILE_RIVALS - 2) / TILE_RIVALS;
}

/** A tile is a vector of i32 biases, and then a vector for each pair of columns. A rival has one lane of each. */
function tileBytes(stride: usize): usize {
  return 16 + stride * 8;
}

export function reserveTiles(centres: usize, stride: usize): usize {
  const bytes = tileBytes(stride);
  return reserveArray<u8>(min(tilesFor(centres), MOST_TILE_BYTES / bytes) * bytes);
}

/** Whether tiles fit and, with their padding, take no more products than `nearestToFour` would. */
export function suitsTiles(node: Centres): bool {
  const tiles = tilesFor(node.count);
  return tiles <= MOST_TILE_BYTES / tileBytes(node.stride) && tiles * TILE_RIVALS <= roundUp(node.count, 2);
}

/** −2 × (rival − first) in eight columns. */
function factorsOf(rival: usize, first: v128): v128 {
  const gap = i16x8.sub(first, v128.load8x8_u(rival));
  return i16x8.add(gap, gap);
}

/** The last tile is padded with the first centre, which never beats itself. */
function rivalAt(node: Centres, centre: usize): usize {
  return centre < node.count ? centre : 0;
}

export function packRivals(node: Centres, tiles: usize): void {
  const stride = node.stride;
  const values = node.values;
  let target = tiles;
  for (let centre: usize = 1; centre < node.count; centre += TILE_RIVALS) {
    for (let lane: usize = 0; lane < TILE_RIVALS; lane++)
      set<i32>(target, lane, get<i32>(node.norms, rivalAt(node, centre + lane)) - get<i32>(node.norms, 0));
    target += 16;
    const rivalA = values + centre * stride;
    const rivalB = values + rivalAt(node, centre + 1) * stride;
    const rivalC = values + rivalAt(node, centre + 2) * stride;
    for (let column: usize = 0; column < stride; column += 8, target += 64) {
      const first = v128.load8x8_u(values + column);
      const a = factorsOf(rivalA + column, first);
      const b = factorsOf(rivalB + column, first);
      const c = factorsOf(rivalC + column, first);
      const early = i32x4.shuffle(a, b, 0, 4, 1, 5);
      const late = i32x4.shuffle(a, b, 2, 6, 3, 7);
      const earlyC = i32x4.shuffle(c, c, 0, 0, 1, 1);
      const lateC = i32x4.shuffle(c, c, 2, 2, 3, 3);
      v128.store(target, i64x2.shuffle(early, earlyC, 0, 2));
      v128.store(target, i64x2.shuffle(early, earlyC, 1, 3), 16);
      v128.store(target, i64x2.shuffle(late, lateC, 0, 2), 32);
      v128.store(target, i64x2.shuffle(late, lateC, 1, 3), 48);
    }
  }
}

function storeEightColumns(target: usize, ab: v128, cd: v128): void {
  const early = i32x4.shuffle(ab, cd, 0, 4, 1, 5);
  const late = i32x4.shuffle(ab, cd, 2, 6, 3, 7);
  v128.store(target, i16x8.extend_low_i8x16_u(early));
  v128.store(target, i16x8.extend_high_i8x16_u(early), 32);
  v128.store(target, i16x8.extend_low_i8x16_u(late), 64);
  v128.store(target, i16x8.extend_high_i8x16_u(late), 96);
}

/** Writes four rows as i16 [pair of columns][row], into every other vector from `wide` on. It may do eight columns too many. */
export function transposeFour(a: usize, b: usize, c: usize, d: usize, stride: usize, wide: usize): void {
  let target = wide;
  let column: usize = 0;
  do {
    const ofA = v128.load(a + column);
    const ofB = v128.load(b + column);
    const ofC = v128.load(c + column);
    const ofD = v128.load(d + column);
    storeEightColumns(target, lowPairs(ofA, ofB), lowPairs(ofC, ofD));
    storeEightColumns(target + 128, highPairs(ofA, ofB), highPairs(ofC, ofD));
    target += 256;
    column += 16;
  } while (column < stride);
}

/** Each of the eight rows' least score so far. */
const LEAST: usize = memory.data(32);

function winners(scores: v128, least: v128, centre: usize): v128 {
  return v128.and(i32x4.splat(<i32>centre), i32x4.lt_s(scores, least));
}

/** Offers four rows their scores for a tile's rivals. A later centre wins only if it is nearer. */
function offer(least: usize, best: usize, centre: usize, a: v128, b: v128, c: v128): void {
  const beforeA = v128.load(least);
  const beforeB = i32x4.min_s(beforeA, a);
  const beforeC = i32x4.min_s(beforeB, b);
  const afterA = i32x4.max_u(v128.load(best), winners(a, beforeA, centre));
  const afterB = i32x4.max_u(afterA, winners(b, beforeB, centre + 1));
  v128.store(best, i32x4.max_u(afterB, winners(c, beforeC, centre + 2)));
  v128.store(least, i32x4.min_s(beforeC, c));
}

/** Writes each row's centre to `best`. A score is a difference of squared distances, so it fits i32. */
export function nearestToEight(node: Centres, tiles: usize, wide: usize, best: usize): void {
  const end = wide + node.stride * 16;
  for (let half: usize = 0; half < 32; half += 16) {
    v128.store(LEAST + half, i32x4.splat(0));
    v128.store(best + half, i32x4.splat(0));
  }
  let factors = tiles;
  for (let centre: usize = 1; centre < node.count; centre += TILE_RIVALS, factors += 16) {
    let lowA = v128.load32_splat(factors);
    let lowB = v128.load32_splat(factors, 4);
    let lowC = v128.load32_splat(factors, 8);
    let highA = lowA;
    let highB = lowB;
    let highC = lowC;
    let at = wide;
    // V8 puts all of a turn's loads first, so a longer turn would spill.
    do {
      factors += 16;
      const low = v128.load(at);
      const high = v128.load(at, 16);
      const a = v128.load32_splat(factors);
      const b = v128.load32_splat(factors, 4);
      const c = v128.load32_splat(factors, 8);
      lowA = addDot(lowA, low, a);
      highA = addDot(highA, high, a);
      lowB = addDot(lowB, low, b);
      highB = addDot(highB, high, b);
      lowC = addDot(lowC, low, c);
      highC = addDot(highC, high, c);
      at += 32;
    } while (at < end);
    inline.always(offer(LEAST, best, centre, lowA, lowB, lowC));
    inline.always(offer(LEAST + 16, best + 16, centre, highA, highB, highC));
  }
}
