// Keeps every row's score |c|² − 2 x·c for every centre, and adds only what an update changed. Once k-means
// is under way, most components of an integer centre stay as they are, so this does a fraction of the work.
// It beats bounds when k is small, where those rule out little in many dimensions.
import { reserve, reserveArray, reserveZeroBytes, reserveZeros } from "../arena";
import { get, touch } from "../array";
import { applyFactors, applyUnitSteps, Change, listSteps, STEP_BYTES } from "./changes";
import { BLOCK_ROWS, blockBytes, transposeRows } from "./columns";
import { assignRow, rowAt, Scores, Solver, wideCentreAt } from "./solver";

/** The size of one centre's scores for a block. */
const SCORE_BYTES: usize = BLOCK_ROWS * 4;

/** The columns of more rows than this have left the cache by the next pass. */
const MOST_CACHED_ROWS: usize = 2048;

export function reserveScores(solver: Solver): void {
  const k = solver.k;
  const stride = solver.stride;
  const rows = (solver.count + BLOCK_ROWS - 1) & ~(BLOCK_ROWS - 1);
  const state = changetype<Scores>(reserveArray<u8>(offsetof<Scores>()));
  state.columns = reserve(<f64>rows * <f64>(stride + 1));
  state.scores = reserveZeroBytes(<f64>rows * <f64>k * 4);
  state.centres = reserveZeros<i16>(k * stride);
  state.norms = reserveZeros<i32>(k);
  state.changes = reserveArray<u8>(k * offsetof<Change>());
  state.steps = reserve(<f64>k * <f64>(stride * STEP_BYTES));
  transposeRows(solver, rows, state.columns);
  solver.scores = state;
}

function changeOf(state: Scores, centre: usize): Change {
  return changetype<Change>(state.changes + centre * offsetof<Change>());
}

/** Compares the centres with those that the scores were made for. */
function listChanges(solver: Solver, state: Scores): void {
  const stride = solver.stride;
  let end = state.steps;
  for (let centre: usize = 0; centre < solver.k; centre++) {
    const change = changeOf(state, centre);
    change.steps = end;
    change.norm = get<i32>(solver.panel.norms, centre) - get<i32>(state.norms, centre);
    listSteps(change, state.centres + centre * stride * 2, wideCentreAt(solver, centre), stride);
    end = change.end;
  }
  memory.copy(state.centres, solver.wideCentres, solver.k * stride * 2);
  memory.copy(state.norms, solver.panel.norms, solver.k * 4);
}

/** Brings one centre's scores for a block up to date. */
function applyChange(scores: usize, block: usize, change: Change): void {
  const steps = change.steps;
  const end = change.end;
  const norm = i32x4.splat(change.norm);
  if (steps === end) return;
  if (change.hasFactors)
    for (let half: usize = 0; half < 32; half += 16)
      applyFactors(scores + half * 4, block + half, steps, end, norm);
  else applyUnitSteps(scores, block, steps, end, norm);
}

function firstIfLess(best: v128, centre: v128, scores: v128, least: v128): v128 {
  return i32x4.max_u(best, v128.and(centre, i32x4.lt_s(scores, least)));
}

/** Writes, for each of 16 rows, the first centre with the least score. */
function findBestCentres(scores: usize, k: usize, target: usize): void {
  const one = i32x4.splat(1);
  const end = scores + k * SCORE_BYTES;
  let leastA = i32x4.splat(i32.MAX_VALUE);
  let leastB = leastA;
  let leastC = leastA;
  let leastD = leastA;
  let centre = i32x4.splat(0);
  let bestA = centre;
  let bestB = centre;
  let bestC = centre;
  let bestD = centre;
  let at = scores;
  do {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    bestA = firstIfLess(bestA, centre, a, leastA);
    bestB = firstIfLess(bestB, centre, b, leastB);
    bestC = firstIfLess(bestC, centre, c, leastC);
    bestD = firstIfLess(bestD, centre, d, leastD);
    leastA = i32x4.min_s(leastA, a);
    leastB = i32x4.min_s(leastB, b);
    leastC = i32x4.min_s(leastC, c);
    leastD = i32x4.min_s(leastD, d);
    centre = i32x4.add(centre, one);
    at += SCORE_BYTES;
  } while (at < end);
  v128.store(target, bestA);
  v128.store(target, bestB, 16);
  v128.store(target, bestC, 32);
  v128.store(target, bestD, 48);
}

const BEST: usize = memory.data(SCORE_BYTES);

function assignBlock(solver: Solver, first: usize, scores: usize): u32 {
  for (let half: usize = 0; half < SCORE_BYTES; half += 64)
    findBestCentres(scores + half, solver.k, BEST + half);
  let changed: u32 = 0;
  for (let row: usize = 0; row < BLOCK_ROWS; row += 4) {
    const best = v128.load(BEST + row * 4);
    changed |= i32x4.bitmask(i32x4.ne(best, v128.load(solver.assignments + (first + row) * 4))) << row;
  }
  if (solver.count - first < BLOCK_ROWS) changed &= (1 << u32(solver.count - first)) - 1;
  for (let left = changed; left; left &= left - 1) {
    const row = rowAt(solver, first + ctz(left));
    touch(row, row + solver.stride);
  }
  let changes: u32 = 0;
  for (; changed; changed &= changed - 1) {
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
    const block = state.columns + (first / BLOCK_ROWS) * blockBytes(solver.stride);
    if (solver.count > MOST_CACHED_ROWS) touch(block, block + blockBytes(solver.stride));
    for (let centre: usize = 0; centre < k; centre++)
      applyChange(scores + centre * SCORE_BYTES, block, changeOf(state, centre));
    changes += assignBlock(solver, first, scores);
  }
  return changes;
}
