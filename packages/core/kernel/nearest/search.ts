// The exact nearest row to each query, among rows of bytes or of f32: through the sieve where that pays, and
// otherwise by a plain scan. Squared distances are u32, or the bits of floats, which order alike.
import { reserveArray, reserveZeros } from "../arena";
import { get, roundUp, set } from "../array";
import { distancesFromDots, dotFour, indexOfLeast, widenRow } from "../byte-rows";
import { floatDistance } from "../float-rows";
import { measurePair, Panel } from "../panel";
import { boundFour, newSieve, nextCandidates, Sieve, startQuery } from "./sieve";

/** Fitting the sieve takes as long as this many plain distances, and this many more for each row. */
const FITTING_COST: f64 = 400000;
const FITTING_COST_PER_ROW: f64 = 100;
/** More than the rounding of the ratio test, which is in f32. */
const RATIO_ALLOWANCE: f64 = 1.000001;

@unmanaged
export class Search {
  rows: usize;
  count: usize;
  rowBytes: usize;
  /** For bytes only: the rows again. */
  panel: Panel;
  /** Room for a distance to each row. For floats, it stays padded to 8 with the largest u32. */
  distances: usize;
  /** 0 for rows that it cannot help with. */
  sieve: Sieve;
  /** The queries announced since the rows last changed. */
  queries: f64;
  /** The addresses of the four queries in hand, and whether the sieve has bounded them. */
  four: usize;
  isBounded: bool;
  /** Of the last query: the distance to its nearest row, and whether that has the margin. */
  least: u32;
  isClear: bool;
}

/** `panel` holds the rows if they are bytes. Longer sketches cost more, and rule out more. */
export function newSearch<T>(
  rows: usize,
  count: usize,
  rowBytes: usize,
  panel: Panel,
  sketchSize: usize,
): Search {
  const search = changetype<Search>(reserveZeros<u8>(offsetof<Search>()));
  search.rows = rows;
  search.count = count;
  search.rowBytes = rowBytes;
  search.panel = panel;
  search.sieve = newSieve(rows, count, rowBytes, sizeof<T>(), sketchSize);
  search.four = reserveArray<usize>(4);
  search.distances = reserveArray<u32>(roundUp(count, 8));
  memory.fill(search.distances + count * 4, 0xff, (roundUp(count, 8) - count) * 4);
  return search;
}

/** The sketch size that finds the nearest of `count` rows soonest. */
export function sketchSizeFor(count: usize): usize {
  return count < 2048 ? 24 : 32;
}

/** Announces queries, so that the search can tell whether fitting the sieve will be repaid. */
export function expectQueries(search: Search, count: f64): void {
  search.queries += count;
}

/** To be called when the rows have changed in place. */
export function forgetRows(search: Search): void {
  search.queries = 0;
  if (changetype<usize>(search.sieve)) search.sieve.isFitted = false;
}

function asFloat<T>(distance: u32): f32 {
  if (distance === u32.MAX_VALUE) return Infinity;
  return sizeof<T>() === 1 ? <f32>distance : reinterpret<f32>(distance);
}

/** In f32, as VLFeat compares them. */
function hasMargin<T>(margin: f32, least: u32, second: u32): bool {
  return second === u32.MAX_VALUE || margin * asFloat<T>(least) < asFloat<T>(second);
}

/** How far a row can be and still change the outcome. Without a margin so far, only a much nearer row can. */
function reachOf<T>(search: Search, margin: f32): f64 {
  const factor = margin > 1 ? (search.isClear ? <f64>margin : 1 / <f64>margin) : 1;
  return <f64>asFloat<T>(search.least) * factor * RATIO_ALLOWANCE;
}

function distanceToFloats(search: Search, query: usize, row: usize): u32 {
  const bytes = search.rowBytes;
  return reinterpret<u32>(<f32>floatDistance<f32>(query, search.rows + row * bytes, bytes, false));
}

/** Writes the distances to `count` candidates. For bytes, `query` is a wide row of squared length `norm`. */
function measureCandidates<T>(search: Search, query: usize, norm: u32, count: usize, distances: usize): void {
  const candidates = search.sieve.candidates;
  if (sizeof<T>() > 1) {
    for (let at: usize = 0; at < count; at++)
      set<u32>(distances, at, distanceToFloats(search, query, get<u32>(candidates, at)));
    return;
  }
  const rows = search.rows;
  const step = search.rowBytes;
  const norms = search.panel.norms;
  // The last group of four is filled up with the first row.
  v128.store(candidates + count * 4, i32x4.splat(0));
  for (let at: usize = 0; at < count * 4; at += 16) {
    const a = load<u32>(candidates + at);
    const b = load<u32>(candidates + at, 4);
    const c = load<u32>(candidates + at, 8);
    const d = load<u32>(candidates + at, 12);
    const theirs = i32x4(get<u32>(norms, a), get<u32>(norms, b), get<u32>(norms, c), get<u32>(norms, d));
    const dots = dotFour<i16, u8>(
      query,
      rows + a * step,
      rows + b * step,
      rows + c * step,
      rows + d * step,
      step,
    );
    v128.store(distances + at, distancesFromDots(norm, theirs, dots));
  }
}

function findBySieve<T extends number>(search: Search, place: usize, margin: f32): u32 {
  const sieve = search.sieve;
  let query = get<usize>(search.four, place);
  let norm: u32 = 0;
  if (sizeof<T>() === 1) {
    norm = widenRow(query, search.rowBytes, search.panel.pair, 1);
    query = search.panel.pair;
  }
  const distances = search.distances;
  // A distance above its row, as one number, orders by distance and then by index.
  let best = u64.MAX_VALUE;
  let second = best;
  startQuery(sieve, place, sizeof<T>() === 1 ? search.count / 4 : search.count / 2);
  for (let count = nextCandidates<T>(sieve, Infinity); count > 0; ) {
    measureCandidates<T>(search, query, norm, count, distances);
    for (let at: usize = 0; at < count; at++) {
      const ranked = ((<u64>get<u32>(distances, at)) << 32) | get<u32>(sieve.candidates, at);
      second = min(second, max(best, ranked));
      best = min(best, ranked);
    }
    search.least = <u32>(best >> 32);
    search.isClear = margin === 0 || hasMargin<T>(margin, search.least, <u32>(second >> 32));
    count = nextCandidates<T>(sieve, reachOf<T>(search, margin));
  }
  return <u32>best;
}

/** Where a scan leaves the distances from query `place` of its four to every row, padded to 8. */
export function scannedDistances<T>(search: Search, place: usize): usize {
  if (sizeof<T>() > 1) return search.distances;
  return search.panel.distances + (place % 2) * roundUp(search.count, 8) * 4;
}

function findByScan<T>(search: Search, place: usize, margin: f32): u32 {
  const padded = roundUp(search.count, 8);
  const query = get<usize>(search.four, place);
  const distances = scannedDistances<T>(search, place);
  if (sizeof<T>() === 1) {
    if (place % 2 === 0) measurePair(search.panel, search.count, query, get<usize>(search.four, place + 1));
  } else {
    for (let row: usize = 0; row < search.count; row++)
      set<u32>(distances, row, distanceToFloats(search, query, row));
  }
  const nearest = indexOfLeast(distances, padded);
  search.least = get<u32>(distances, nearest);
  search.isClear = true;
  if (margin > 0 && search.count > 1) {
    set<u32>(distances, nearest, u32.MAX_VALUE);
    search.isClear = hasMargin<T>(margin, search.least, get<u32>(distances, indexOfLeast(distances, padded)));
    set<u32>(distances, nearest, search.least);
  }
  return nearest;
}

/**
 * The nearest row to query `index` of `count`, the first on a tie.
 * With a `margin`, it holds only if `isClear`: the second's squared distance is more than that many times its own.
 * Queries are consecutive rows of `table`, or those that the u32 `picks` name. Call it for each index in turn.
 */
export function findInTurn<T extends number>(
  search: Search,
  table: usize,
  picks: usize,
  index: usize,
  count: usize,
  margin: f32,
): u32 {
  if (index % 4 === 0) {
    for (let place: usize = 0; place < 4; place++) {
      const query = min(index + place, count - 1);
      set<usize>(search.four, place, table + (picks ? get<u32>(picks, query) : query) * search.rowBytes);
    }
    const isRepaid = (search.queries - FITTING_COST_PER_ROW) * <f64>search.count > FITTING_COST;
    search.isBounded =
      changetype<usize>(search.sieve) !== 0 &&
      isRepaid &&
      count - index > 1 &&
      boundFour<T>(search.sieve, search.four);
  }
  return search.isBounded
    ? findBySieve<T>(search, index % 4, margin)
    : findByScan<T>(search, index % 4, margin);
}
