// Dense products and distances between rows of f32 or f64. One side is packed into a panel, so that each lane sums
// its own pair in index order: results are the same to the bit as a plain loop's.
import { reserve } from "./arena";
import { get, set } from "./array";

/** A panel is a list of tiles, [tile][column][lane]; a tile has as many rows as fit two vectors. */
export const TILE_BYTES: usize = 32;

// What is summed. A type stands for each, so that every one is compiled into a loop of its own.
export type Products = u8;
export type SquaredGaps = u16;
export type AbsoluteGaps = u32;

export function lanesOf<T>(): usize {
  return TILE_BYTES / sizeof<T>();
}

export function tilesFor<T>(rows: usize): usize {
  return (rows + lanesOf<T>() - 1) / lanesOf<T>();
}

export function reservePanel<T>(rows: usize, cols: usize): usize {
  return reserve(<f64>tilesFor<T>(rows) * <f64>cols * <f64>TILE_BYTES);
}

/** The last tile is filled up with copies of the last row. */
export function packPanel<T>(panel: usize, source: usize, stride: usize, rows: usize, cols: usize): void {
  const lanes = lanesOf<T>();
  for (let row: usize = 0; row < tilesFor<T>(rows) * lanes; row++) {
    const from = source + min(row, rows - 1) * stride;
    const to = panel + (row / lanes) * cols * TILE_BYTES;
    for (let col: usize = 0; col < cols; col++) set<T>(to + col * TILE_BYTES, row % lanes, get<T>(from, col));
  }
}

function withTerm<T extends number, Term>(sum: v128, a: v128, b: v128): v128 {
  if (sizeof<Term>() === sizeof<Products>()) return v128.add<T>(sum, v128.mul<T>(a, b));
  const gap = v128.sub<T>(a, b);
  return v128.add<T>(
    sum,
    sizeof<Term>() === sizeof<SquaredGaps>() ? v128.mul<T>(gap, gap) : v128.abs<T>(gap),
  );
}

/**
 * Sums the terms of the rows `a` to `d` with those of a tile, into four rows of `sums` that are `apart` bytes from
 * each other. Products are added to what is there; distances replace it.
 */
export function sumTile<T extends number, Term>(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  tile: usize,
  cols: usize,
  sums: usize,
  apart: usize,
): void {
  let a0 = i32x4.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  const end = cols * sizeof<T>();
  let column = tile;
  let at: usize = 0;
  do {
    const low = v128.load(column);
    const high = v128.load(column, 16);
    const ofA = v128.load_splat<T>(a + at);
    a0 = withTerm<T, Term>(a0, ofA, low);
    a1 = withTerm<T, Term>(a1, ofA, high);
    const ofB = v128.load_splat<T>(b + at);
    b0 = withTerm<T, Term>(b0, ofB, low);
    b1 = withTerm<T, Term>(b1, ofB, high);
    const ofC = v128.load_splat<T>(c + at);
    c0 = withTerm<T, Term>(c0, ofC, low);
    c1 = withTerm<T, Term>(c1, ofC, high);
    const ofD = v128.load_splat<T>(d + at);
    d0 = withTerm<T, Term>(d0, ofD, low);
    d1 = withTerm<T, Term>(d1, ofD, high);
    column += TILE_BYTES;
    at += sizeof<T>();
  } while (at < end);
  storeSums<T, Term>(sums, a0, a1);
  storeSums<T, Term>(sums + apart, b0, b1);
  storeSums<T, Term>(sums + 2 * apart, c0, c1);
  storeSums<T, Term>(sums + 3 * apart, d0, d1);
}

function storeSums<T, Term>(to: usize, low: v128, high: v128): void {
  const adds = sizeof<Term>() === sizeof<Products>();
  v128.store(to, adds ? v128.add<T>(low, v128.load(to)) : low);
  v128.store(to, adds ? v128.add<T>(high, v128.load(to, 16)) : high, 16);
}

/** The least of the values in whole tiles. */
export function leastOf<T extends number>(values: usize, bytes: usize): T {
  let least = v128.pmin<T>(v128.load(values), v128.load(values, 16));
  for (let at = TILE_BYTES; at < bytes; at += TILE_BYTES)
    least = v128.pmin<T>(least, v128.pmin<T>(v128.load(values + at), v128.load(values + at, 16)));
  least = v128.pmin<T>(least, i64x2.shuffle(least, least, 1, 0));
  if (sizeof<T>() === 4) least = v128.pmin<T>(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
  return v128.extract_lane<T>(least, 0);
}

function isWithin<T extends number>(values: usize, bytes: usize, limit: T): bool {
  const limits = v128.splat<T>(limit);
  let all = i32x4.splat(-1);
  for (let at: usize = 0; at < bytes; at += 16)
    all = v128.and(all, v128.le<T>(v128.abs<T>(v128.load(values + at)), limits));
  return i32x4.all_true(all);
}

/** Whether no value in whole vectors is NaN or beyond ±`limit`. */
export function areWithin(values: usize, bytes: usize, limit: f64, isDouble: bool): bool {
  return isDouble ? isWithin<f64>(values, bytes, limit) : isWithin<f32>(values, bytes, <f32>limit);
}
