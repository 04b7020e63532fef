// The 4-connected pieces of a label image, which arrives row by row and is kept as runs. Each row's runs, and then
// the pieces that start in it, go into one growing list.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { appendSetBits, get, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { addTo } from "@vl/core/kernel/vector";

/** Pieces that turn out to be one form a tree, whose root has the totals. */
@unmanaged
export class Piece {
  /** The sums of three channels, and the area, as f32. */
  sums: v128;
  area: u32;
  parent: usize;
  /** Its final label or number, once it has one. */
  label: i32;
}

export const UNLABELLED = -1;

@unmanaged
export class Run {
  /** The x after its last pixel. */
  end: u32;
  label: u32;
  piece: Piece;
}

export const RUN_BYTES: usize = 12;
const PIECE_BYTES: usize = 32;

@unmanaged
export class Pieces {
  width: usize;
  /** The rows so far, and the address of each one's first run. */
  height: usize;
  rows: usize;
  count: usize;
  ends: usize;
  top: usize;
}

/** Reserve nothing more until the last row is added. */
export function newPieces(width: usize, height: usize): usize {
  const pieces = changetype<Pieces>(reserve(offsetof<Pieces>()));
  pieces.width = width;
  pieces.height = 0;
  pieces.count = 0;
  pieces.rows = reserveArray<usize>(height);
  pieces.ends = reserveArray<u32>(width + 24);
  pieces.top = beginList();
  return changetype<usize>(pieces);
}

export function firstRun(pieces: Pieces, y: usize): Run {
  return changetype<Run>(get<usize>(pieces.rows, y));
}

export function nextRun(run: Run): Run {
  return changetype<Run>(changetype<usize>(run) + RUN_BYTES);
}

export function rootOf(start: Piece): Piece {
  let piece = start;
  while (piece.parent !== changetype<usize>(piece)) {
    piece.parent = changetype<Piece>(piece.parent).parent;
    piece = changetype<Piece>(piece.parent);
  }
  return piece;
}

/** Joins two roots, and returns the one that remains. */
function join(pieces: Pieces, a: Piece, b: Piece): Piece {
  if (a === b) return a;
  a.sums = f32x4.add(a.sums, b.sums);
  a.area += b.area;
  b.parent = changetype<usize>(a);
  pieces.count--;
  return a;
}

function newPiece(pieces: Pieces): Piece {
  const piece = changetype<Piece>(pieces.top);
  pieces.top += PIECE_BYTES;
  pieces.count++;
  piece.sums = f32x4.splat(0);
  piece.area = 0;
  piece.parent = changetype<usize>(piece);
  piece.label = UNLABELLED;
  return piece;
}

function differsFromNext(labels: usize): v128 {
  return i32x4.ne(v128.load(labels), v128.load(labels, 4));
}

/** Lists where each run of a row ends, and returns their number. */
function listRunEnds(labels: usize, width: usize, ends: usize): usize {
  let end = ends;
  for (let x: usize = 0; x + 1 < width; x += 16) {
    const at = labels + x * 4;
    const low = i16x8.narrow_i32x4_s(differsFromNext(at), differsFromNext(at + 16));
    const high = i16x8.narrow_i32x4_s(differsFromNext(at + 32), differsFromNext(at + 48));
    const count = min(i32(width - 1 - x), 16);
    const inside = (1 << count) - 1;
    end = inline.always(
      appendSetBits(end, x + 1, u64(i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) & inside)),
    );
  }
  store<u32>(end, width);
  return (end - ends) / 4 + 1;
}

/** `totals` is 0, or has four i32 for each x from 0 to the width: the channels' sums before it, and x itself. */
export function addRow(pieces: Pieces, labels: usize, totals: usize): void {
  const count = listRunEnds(labels, pieces.width, pieces.ends);
  const hasRowAbove = pieces.height > 0;
  ensureRoom(pieces.top, count * (RUN_BYTES + PIECE_BYTES));
  set<usize>(pieces.rows, pieces.height, pieces.top);
  let run = changetype<Run>(pieces.top);
  let above = firstRun(pieces, pieces.height - usize(hasRowAbove));
  pieces.top += count * RUN_BYTES;
  pieces.height++;
  let start: u32 = 0;
  for (let index: usize = 0; index < count; index++) {
    const end = get<u32>(pieces.ends, index);
    const label = get<u32>(labels, start);
    let piece = changetype<Piece>(0);
    for (let reached: u32 = hasRowAbove ? start : end; reached < end; ) {
      if (above.label === label) {
        const touched = above.piece;
        const root = inline.always(rootOf(touched));
        piece = changetype<usize>(piece) ? join(pieces, piece, root) : root;
      }
      reached = above.end;
      above = changetype<Run>(changetype<usize>(above) + RUN_BYTES * usize(reached <= end));
    }
    if (!changetype<usize>(piece)) piece = newPiece(pieces);
    piece.area += end - start;
    if (totals)
      addTo(
        changetype<usize>(piece),
        f32x4.convert_i32x4_s(i32x4.sub(get<v128>(totals, end), get<v128>(totals, start))),
      );
    run.end = end;
    run.label = label;
    run.piece = piece;
    run = nextRun(run);
    start = end;
  }
}

/** It may write up to seven labels too many. */
export function paintRun(labels: usize, start: usize, end: usize, label: u32): void {
  const filling = i32x4.splat(label);
  let at = labels + start * 4;
  do {
    v128.store(at, filling);
    v128.store(at, filling, 16);
    at += 32;
  } while (at < labels + end * 4);
}
