// Rules out most rows as neighbours of a query, from the distances between their sketches.
//
// A row's bound is (|r|² / 2 − q·r) for the sketches r and q, cut to 16 bits. It rises with their distance, so the
// rows that can be within a reach are those whose bounds are at most some limit. They are handed out in bands of
// rising bounds: the likeliest few first, which bring the reach down for the rest.
import { reserve, reserveArray } from "../arena";
import { appendSetBits, get, roundUp, set } from "../array";
import { fitSketcher, newSketcher, placeRow, Sketcher, sketchFour, sketchReach } from "./sketch";
import { blockBytes, DROPPED_BITS, MOST_COLUMNS, multiplyFour, PITCH, setBlockRow } from "./tile";

const LEAST_ROWS: usize = 192;
const MOST_SAMPLES: usize = 512;
/** After failing to pay, the sieve sits out this many groups of four queries. */
const GROUPS_OF_REST = 128;

@unmanaged
export class Sieve {
  rows: usize;
  count: usize;
  rowBytes: usize;
  sketcher: Sketcher;
  isFitted: bool;
  /** The rows' sketches, as blocks. */
  blocks: usize;
  /** i16 [4][padded] for four queries, where `padded` is the count rounded up to 64. */
  bounds: usize;
  padded: usize;
  /** The query in hand: its place among the four, the bound up to which it has had its rows, and the next band's width. */
  place: usize;
  done: i32;
  band: i32;
  /** The u32 rows of the latest band. */
  candidates: usize;
  /** By how many rows the candidates have lately passed what pays, and the groups left to sit out. */
  excess: i32;
  rest: i32;
}

/** A sieve with sketches of up to `size` values, yet to be fitted; or 0 if the rows are too few, narrow or wide. */
export function newSieve(rows: usize, count: usize, rowBytes: usize, valueBytes: usize, size: usize): Sieve {
  const columns = rowBytes / valueBytes;
  const fitting = min(size, min(columns, rowBytes / 4) & ~7);
  if (count < LEAST_ROWS || fitting < 16 || columns > MOST_COLUMNS) return changetype<Sieve>(0);
  const sieve = changetype<Sieve>(reserveArray<u8>(offsetof<Sieve>()));
  sieve.rows = rows;
  sieve.count = count;
  sieve.rowBytes = rowBytes;
  sieve.sketcher = newSketcher(valueBytes, columns, fitting);
  sieve.isFitted = false;
  sieve.padded = roundUp(count, 64);
  sieve.blocks = reserve(<f64>(sieve.padded / 8) * <f64>blockBytes(fitting));
  sieve.bounds = reserveArray<i16>(sieve.padded * 4);
  sieve.candidates = reserveArray<u32>(sieve.padded + 4);
  forgetExcess(sieve);
  return sieve;
}

export function forgetExcess(sieve: Sieve): void {
  sieve.excess = 0;
  sieve.rest = 0;
}

/** Sketches the rows as they are now. */
function fitSieve<Widest>(sieve: Sieve): void {
  const sketcher = sieve.sketcher;
  const count = sieve.count;
  const samples = min(count, MOST_SAMPLES) & ~7;
  fitSketcher<Widest>(sketcher, sieve.rows, (count / samples) * sieve.rowBytes, samples);
  for (let first: usize = 0; first < roundUp(count, 8); first += 4) {
    for (let place: usize = 0; place < 4; place++)
      placeRow<Widest>(sketcher, place, sieve.rows + min(first + place, count - 1) * sieve.rowBytes);
    sketchFour(sketcher, 1);
    for (let place: usize = 0; place < 4; place++) {
      const halfNorm = get<i32>(sketcher.norms, place) >> 1;
      setBlockRow(sieve.blocks, sketcher.size, first + place, sketcher.sketches + place * PITCH, halfNorm);
    }
  }
  for (let at: usize = 0; at < sieve.padded * 4; at++) set<i16>(sieve.bounds, at, i16.MAX_VALUE);
  sieve.isFitted = true;
}

/** Bounds every row for the four queries whose addresses are at `queries`; or declines, where it has not been paying. */
export function boundFour<Widest>(sieve: Sieve, queries: usize): bool {
  if (sieve.excess > <i32>sieve.count * 4) {
    sieve.excess = 0;
    sieve.rest = GROUPS_OF_REST;
  }
  if (sieve.rest > 0) {
    sieve.rest--;
    return false;
  }
  if (!sieve.isFitted) fitSieve<Widest>(sieve);
  const sketcher = sieve.sketcher;
  for (let place: usize = 0; place < 4; place++)
    placeRow<Widest>(sketcher, place, get<usize>(queries, place));
  sketchFour(sketcher, -1);
  multiplyFour<i16>(
    sketcher.sketches,
    sketcher.size,
    sieve.blocks,
    sieve.count,
    sieve.bounds,
    sieve.padded * 2,
  );
  return true;
}

/** Takes up one of the four queries. `worthwhile` is the most candidates with which the sieve beats a plain scan. */
export function startQuery(sieve: Sieve, place: usize, worthwhile: usize): void {
  let at = sieve.bounds + place * sieve.padded * 2;
  const end = at + sieve.padded * 2;
  let least = v128.load(at);
  do {
    const first = i16x8.min_s(v128.load(at), v128.load(at, 16));
    least = i16x8.min_s(least, i16x8.min_s(first, i16x8.min_s(v128.load(at, 32), v128.load(at, 48))));
    at += 64;
  } while (at < end);
  // The first band reaches the least bound in each quarter of the lanes, so it has four rows or a few more.
  least = i16x8.min_s(least, i64x2.shuffle(least, least, 1, 0));
  const swapped = i32x4.shuffle(least, least, 1, 0, 3, 2);
  const lows = i16x8.min_s(least, swapped);
  const highs = i16x8.max_s(least, swapped);
  sieve.place = place;
  sieve.done = min<i32>(i16x8.extract_lane_s(lows, 0), i16x8.extract_lane_s(lows, 1)) - 1;
  sieve.band = max<i32>(i16x8.extract_lane_s(highs, 0), i16x8.extract_lane_s(highs, 1)) - sieve.done;
  sieve.excess = max(0, sieve.excess - <i32>worthwhile);
}

/** A bit for each of 16 bounds that is outside a band. Subtracting `start` moves the band to the bottom of i16. */
function outside(bounds: usize, start: v128, last: v128): u64 {
  const low = i16x8.gt_s(i16x8.sub(v128.load(bounds), start), last);
  const high = i16x8.gt_s(i16x8.sub(v128.load(bounds, 16), start), last);
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** Lists the rows whose bounds are from `least` to `most`, and returns their number. */
function listBand(sieve: Sieve, least: i32, most: i32): usize {
  const start = i16x8.splat(<i16>(least + 32768));
  const last = i16x8.splat(<i16>(most - least - 32768));
  const padded = sieve.padded;
  const candidates = sieve.candidates;
  let at = sieve.bounds + sieve.place * padded * 2;
  let end = candidates;
  let first: usize = 0;
  do {
    const low = outside(at, start, last) | (outside(at + 32, start, last) << 16);
    const high = outside(at + 64, start, last) | (outside(at + 96, start, last) << 16);
    const bits = ~(low | (high << 32));
    if (bits) end = inline.always(appendSetBits(end, first, bits));
    at += 128;
    first += 64;
  } while (first < padded);
  while (end > candidates && load<u32>(end - 4) >= sieve.count) end -= 4;
  return (end - candidates) / 4;
}

/**
 * Puts further rows in `candidates`, and returns their number. It is 0 once every row has been given whose squared
 * distance can be at most `reach`.
 */
export function nextCandidates<Widest>(sieve: Sieve, reach: f64): usize {
  const distance = sketchReach<Widest>(sieve.sketcher, sieve.place, reach);
  const half = (distance * distance - <f32>get<i32>(sieve.sketcher.norms, sieve.place)) / 2;
  const exact = floor(half / <f32>(1 << DROPPED_BITS)) + 1;
  const limit = exact < 32767 ? (exact > -32768 ? <i32>exact : -32768) : 32767;
  let found: usize = 0;
  while (!found && sieve.done < limit) {
    const most = isFinite(reach) ? limit : min(limit, sieve.done + sieve.band);
    found = listBand(sieve, sieve.done + 1, most);
    sieve.done = most;
    sieve.band *= 2;
  }
  sieve.excess += <i32>found;
  return found;
}
