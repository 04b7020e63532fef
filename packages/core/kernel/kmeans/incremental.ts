// Keeps every row's score |c|² − 2 x·c for every centre, and adds only what an update changed. Once k-means
// is under way, most components of an integer centre stay as they are, so this does a fraction of the work.
// It beats bounds when k is small, where those rule out little in many dimensions.
import { reserve, reserveArray, reserveZeroBytes, reserveZeros } from "../arena";
import { get, set } from "../array";
import { addDot } from "../byte-rows";
import { assignRow, rowAt, Scores, Solver } from "./solver";

const BLOCK_ROWS: usize = 32;
/** The size of one centre's scores for a block. */
const SCORE_BYTES: usize = BLOCK_ROWS * 4;
/** The size of one pair of columns of a block. */
const PAIR_BYTES: usize = BLOCK_ROWS * 2;

export function reserveScores(solver: Solver): void {
  const k = solver.k;
  const stride = solver.stride;
  const rows = (solver.count + BLOCK_ROWS - 1) & ~(BLOCK_ROWS - 1);
  const state = changetype<Scores>(reserveArray<u8>(offsetof<Scores>()));
  state.columns = reserve(<f64>rows * <f64>stride);
  state.scores = reserveZeroBytes(<f64>rows * <f64>k * 4);
  state.centres = reserveZeros<i16>(k * stride);
  state.norms = reserveZeros<i32>(k);
  state.normChanges = reserveArray<i32>(k);
  state.changes = reserveArray<u64>((k * stride) / 2 + 1);
  state.changeEnds = reserveArray<usize>(k);
  for (let index: usize = 0; index < solver.count; index++) {
    let from = rowAt(solver, index);
    let to = state.columns + (index & ~(BLOCK_ROWS - 1)) * stride + (index % BLOCK_ROWS) * 2;
    const end = from + stride;
    do {
      const eight = load<u64>(from);
      store<u16>(to, <u16>eight);
      store<u16>(to, <u16>(eight >> 16), PAIR_BYTES);
      store<u16>(to, <u16>(eight >> 32), PAIR_BYTES * 2);
      store<u16>(to, <u16>(eight >> 48), PAIR_BYTES * 3);
      to += PAIR_BYTES * 4;
      from += 8;
    } while (from < end);
  }
  solver.scores = state;
}

/** Compares the centres with those that the scores were made for. */
function listChanges(solver: Solver, state: Scores): void {
  const pairs = solver.stride / 2;
  let end = state.changes;
  for (let centre: usize = 0; centre < solver.k; centre++) {
    const before = state.centres + centre * pairs * 4;
    const now = solver.wideCentres + centre * pairs * 4;
    for (let pair: usize = 0; pair < pairs; pair++) {
      const gap = i16x8.sub(v128.load32_zero(before + pair * 4), v128.load32_zero(now + pair * 4));
      const factors = i32x4.extract_lane(i16x8.add(gap, gap), 0);
      store<u32>(end, pair * PAIR_BYTES);
      store<i32>(end, factors, 4);
      end += usize(factors !== 0) << 3;
    }
    set<usize>(state.changeEnds, centre, end);
    set<i32>(state.normChanges, centre, get<i32>(solver.panel.norms, centre) - get<i32>(state.norms, centre));
  }
  memory.copy(state.centres, solver.wideCentres, solver.k * pairs * 4);
  memory.copy(state.norms, solver.panel.norms, solver.k * 4);
}

/** Brings one centre's scores for a block up to date. */
function applyChanges(scores: usize, columns: usize, normChange: v128, changes: usize, end: usize): void {
  let s0 = i32x4.add(v128.load(scores), normChange);
  let s1 = i32x4.add(v128.load(scores, 16), normChange);
  let s2 = i32x4.add(v128.load(scores, 32), normChange);
  let s3 = i32x4.add(v128.load(scores, 48), normChange);
  let s4 = i32x4.add(v128.load(scores, 64), normChange);
  let s5 = i32x4.add(v128.load(scores, 80), normChange);
  let s6 = i32x4.add(v128.load(scores, 96), normChange);
  let s7 = i32x4.add(v128.load(scores, 112), normChange);
  let change = changes;
  do {
    const pair = columns + load<u32>(change);
    const factors = v128.load32_splat(change, 4);
    s0 = addDot(s0, factors, v128.load8x8_u(pair));
    s1 = addDot(s1, factors, v128.load8x8_u(pair, 8));
    s2 = addDot(s2, factors, v128.load8x8_u(pair, 16));
    s3 = addDot(s3, factors, v128.load8x8_u(pair, 24));
    s4 = addDot(s4, factors, v128.load8x8_u(pair, 32));
    s5 = addDot(s5, factors, v128.load8x8_u(pair, 40));
    s6 = addDot(s6, factors, v128.load8x8_u(pair, 48));
    s7 = addDot(s7, factors, v128.load8x8_u(pair, 56));
    change += 8;
  } while (change < end);
  v128.store(scores, s0);
  v128.store(scores, s1, 16);
  v128.store(scores, s2, 32);
  v128.store(scores, s3, 48);
  v128.store(scores, s4, 64);
  v128.store(scores, s5, 80);
  v128.store(scores, s6, 96);
  v128.store(scores, s7, 112);
}

/** For four rows, the first centre with the least score. */
function bestCentres(scores: usize, k: usize): v128 {
  const one = i32x4.splat(1);
  let least = v128.load(scores);
  let best = i32x4.splat(0);
  let centre = best;
  let at = scores;
  do {
    const score = v128.load(at);
    best = i32x4.max_u(best, v128.and(centre, i32x4.lt_s(score, least)));
    least = i32x4.min_s(least, score);
    centre = i32x4.add(centre, one);
    at += SCORE_BYTES;
  } while (at < scores + k * SCORE_BYTES);
  return best;
}

const BEST: usize = memory.data(SCORE_BYTES);

function assignBlock(solver: Solver, first: usize, scores: usize): u32 {
  let changed: u32 = 0;
  for (let row: usize = 0; row < BLOCK_ROWS; row += 4) {
    const best = bestCentres(scores + row * 4, solver.k);
    v128.store(BEST + row * 4, best);
    changed |= i32x4.bitmask(i32x4.ne(best, v128.load(solver.assignments + (first + row) * 4))) << row;
  }
  let changes: u32 = 0;
  for (; changed && first + ctz(changed) < solver.count; changed &= changed - 1) {
    changes += assignRow(solver, first + ctz(changed), get<u32>(BEST, ctz(changed)));
  }
  return changes;
}

export function assignByScores(solver: Solver): u32 {
  const state = solver.scores;
  const k = solver.k;
  listChanges(solver, state);
  let changes: u32 = 0;
  for (let first: usize = 0; first < solver.count; first += BLOCK_ROWS) {
    const scores = state.scores + first * k * 4;
    const columns = state.columns + first * solver.stride;
    let start = state.changes;
    for (let centre: usize = 0; centre < k; centre++) {
      const end = get<usize>(state.changeEnds, centre);
      if (end > start)
        applyChanges(
          scores + centre * SCORE_BYTES,
          columns,
          v128.load32_splat(state.normChanges + centre * 4),
          start,
          end,
        );
      start = end;
    }
    changes += assignBlock(solver, first, scores);
  }
  return changes;
}
