// One round of training for a team of solvers. While they have many active rows they sweep together, so that a row
// comes from memory once for all of them. The order depends on the seed alone, so the team changes no result.
import { release, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { beginReview, endSweep, epochsOf, review, Solver, step } from "./solver";

/** Rows that were set aside are looked at again after this many epochs' worth of steps, at the latest. */
const EPOCHS_PER_ROUND: f64 = 12;
/** A solver with under one row in so many active sweeps alone, from a list of its own. */
const ALONE_RATIO: usize = 8;

/** Shuffles u32 items, and returns the generator's next state. */
function shuffle(items: usize, length: usize, seed: u32): u32 {
  let state = seed;
  for (let count = length; count > 1; count--) {
    state = state * 1664525 + 1013904223;
    const other = <usize>((<u64>state * <u64>count) >> 32);
    const last = get<u32>(items, count - 1);
    set<u32>(items, count - 1, get<u32>(items, other));
    set<u32>(items, other, last);
  }
  return state;
}

function member(team: usize, place: usize): Solver {
  return changetype<Solver>(get<u32>(team, place));
}

function sweepTogether(team: usize, size: usize, tolerance: f64, order: usize, seed: u32): void {
  const rows = member(team, 0).rows.count;
  const busy = reserveArray<u32>(size);
  for (let index: usize = 0; index < rows; index++) set<u32>(order, index, index);
  for (let state = seed; ; ) {
    let busyCount: usize = 0;
    for (let place: usize = 0; place < size; place++) {
      const solver = member(team, place);
      if (solver.wantsSweep && solver.activeCount * ALONE_RATIO >= rows)
        set<u32>(busy, busyCount++, changetype<u32>(solver));
    }
    if (busyCount === 0) return;
    state = shuffle(order, rows, state);
    for (let turn: usize = 0; turn < rows; turn++) {
      const index = get<u32>(order, turn);
      for (let place: usize = 0; place < busyCount; place++)
        if (get<u8>(member(busy, place).isActive, index)) step(member(busy, place), index);
    }
    for (let place: usize = 0; place < busyCount; place++) endSweep(member(busy, place), tolerance);
  }
}

function sweepAlone(solver: Solver, tolerance: f64, order: usize, seed: u32): void {
  let count = solver.rows.count;
  for (let index: usize = 0; index < count; index++) set<u32>(order, index, index);
  for (let state = seed; solver.wantsSweep; endSweep(solver, tolerance)) {
    let kept: usize = 0;
    for (let turn: usize = 0; turn < count; turn++) {
      const index = get<u32>(order, turn);
      if (get<u8>(solver.isActive, index)) set<u32>(order, kept++, index);
    }
    count = kept;
    state = shuffle(order, count, state);
    for (let turn: usize = 0; turn < count; turn++) step(solver, get<u32>(order, turn));
  }
}

/** Sweeps until the active rows seem within `tolerance`, or for some epochs, and then reviews. `team` lists solvers. */
export function runRound(team: usize, size: usize, tolerance: f64, maxEpochs: f64, seed: u32): void {
  const rows = member(team, 0).rows.count;
  const order = reserveArray<u32>(rows);
  for (let place: usize = 0; place < size; place++) {
    const solver = member(team, place);
    solver.wantsSweep = true;
    solver.lastStep = min(maxEpochs, epochsOf(solver) + EPOCHS_PER_ROUND) * <f64>rows;
  }
  sweepTogether(team, size, tolerance, order, seed);
  for (let place: usize = 0; place < size; place++) {
    sweepAlone(member(team, place), tolerance, order, seed);
    beginReview(member(team, place));
  }
  for (let index: usize = 0; index < rows; index++)
    for (let place: usize = 0; place < size; place++) review(member(team, place), index);
  release(order);
}
