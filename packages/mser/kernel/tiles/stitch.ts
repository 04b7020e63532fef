// Makes one tree of the tiles' trees.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { bump, countsToStarts, get } from "@vl/core/kernel/array";
import { nodeAt, Search } from "../layout";
import { finishTree } from "../tree";
import { LEVELS, PIECE_BYTES, Piece, pieceAt } from "./layout";

/** A long list is taken in parts, so that a first call gets optimised code for most of it. */
const BYTES_PER_CALL: usize = 4096 * PIECE_BYTES;

function followAliases(start: Piece): Piece {
  let piece = start;
  while (piece.own === 0) piece = piece.parent;
  for (let alias = start; alias !== piece; ) {
    const next = alias.parent;
    alias.parent = piece;
    alias = next;
  }
  return piece;
}

function unalias(piece: Piece): Piece {
  return piece.own ? piece : followAliases(piece);
}

/** Of two pieces at one level the earlier ranks higher, so that an alias comes after what it stands for. */
function rank(piece: Piece): i64 {
  return ((<i64>piece.level) << 32) - <i64>changetype<u32>(piece);
}

/** Merges the paths from two touching pixels to the top, as one merges two sorted lists. */
function connect(older: Piece, newer: Piece): void {
  let lower = unalias(newer);
  let upper = unalias(older);
  while (lower !== upper) {
    const isSwapped = rank(lower) > rank(upper);
    const higher = select<Piece>(lower, upper, isSwapped);
    lower = select<Piece>(upper, lower, isSwapped);
    upper = higher;
    const parent = unalias(lower.parent);
    if (parent.level > upper.level) {
      lower.parent = upper;
      if (lower.level === upper.level) {
        upper.own += lower.own;
        lower.own = 0;
      }
    }
    lower = parent;
  }
}

function lowerOf(side: usize, at: usize, step: usize): Piece {
  const first = load<Piece>(side + at * 4);
  const second = load<Piece>(side + (at + step) * 4);
  return select<Piece>(first, second, first.level <= second.level);
}

/**
 * Connects two lines of `length` pixels that face each other, given as their pieces. The crossings are each
 * facing pair and, with corners, the lowest pair of each 2 × 2 square. A crossing adds nothing to a lower one
 * beside it, so only the dips are followed.
 */
export function stitch(older: usize, newer: usize, length: usize, fullConnectivity: bool): void {
  let first = load<Piece>(older);
  let second = load<Piece>(newer);
  let falling = 1;
  for (let half: usize = fullConnectivity ? 1 : 2; half < 2 * length - 1; half += fullConnectivity ? 1 : 2) {
    const nextFirst = lowerOf(older, half >> 1, half & 1);
    const nextSecond = lowerOf(newer, half >> 1, half & 1);
    const rise = <i32>max(nextFirst.level, nextSecond.level) - <i32>max(first.level, second.level);
    if (falling & i32(rise > 0)) connect(first, second);
    falling = i32(rise < 0) | (falling & i32(rise === 0));
    first = nextFirst;
    second = nextSecond;
  }
  if (falling) connect(first, second);
}

export function nodeOf(firstNodes: usize, piece: Piece): u32 {
  return get<u32>(firstNodes, piece.level) + piece.place;
}

/** @apart */
function placePieces(start: usize, end: usize, levelCounts: usize): void {
  for (let at = start; at < end; at += PIECE_BYTES) {
    const piece = pieceAt(at);
    const place = bump<u32>(levelCounts, piece.level, u32(piece.own > 0));
    piece.place = select<u32>(place, piece.parent.place, piece.own);
  }
}

/** @apart */
function writeNodes(start: usize, end: usize, firstNodes: usize, nodes: usize): void {
  for (let at = start; at < end; at += PIECE_BYTES) {
    const piece = pieceAt(at);
    const node = nodeAt(nodes, select<u32>(nodeOf(firstNodes, piece), 0, piece.own));
    node.parent = nodeOf(firstNodes, piece.parent);
    node.area = piece.own;
  }
}

/** Makes a node, in level order, of each piece that is no alias. */
export function numberNodes(job: Search, pieces: usize, end: usize): void {
  const firstNodes = reserveZeros<u32>(LEVELS + 1);
  for (let at = pieces; at < end; at += BYTES_PER_CALL)
    placePieces(at, min(end, at + BYTES_PER_CALL), firstNodes);
  countsToStarts(firstNodes, LEVELS + 1, 1);
  job.firstNodes = firstNodes;
  const nodes = reserveArray<u64>(load<u32>(firstNodes, LEVELS * 4));
  for (let at = pieces; at < end; at += BYTES_PER_CALL)
    writeNodes(at, min(end, at + BYTES_PER_CALL), firstNodes, nodes);
  finishTree(job, nodes);
}
