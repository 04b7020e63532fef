import type { Matrix } from "@vl/core";
import { paddedRowBytes, putByteRows, putPaddedRows, strideOf } from "@vl/core/authoring";
import { findInBlock, type MatchKernelArena } from "./generated/kernel";

export type Descriptors = Uint8Array | Float32Array;

export interface NearestJob {
  queries: Matrix<Descriptors>;
  targets: Matrix<Descriptors>;
  /** The factor by which the second squared distance must pass the first, or 0 for no such test. */
  margin: number;
}

/** For each query: its nearest target, or -1 if none has the margin, and the squared distance. */
export interface Nearest {
  rows: Int32Array;
  distances: Float64Array;
  /** For each target, its nearest query, if that was asked for. */
  back?: Int32Array;
}

const BLOCK_VALUES = 262144;

export function noneNearest(count: number): Nearest {
  return { rows: new Int32Array(count).fill(-1), distances: new Float64Array(count) };
}

export function rowsFrom(
  { data, cols }: Matrix<Descriptors>,
  first: number,
  rows: number,
): Matrix<Descriptors> {
  return { data: data.subarray(first * cols, (first + rows) * cols), rows, cols };
}

/** `bothWays` measures every pair once, and keeps each target's nearest query too. */
export function findNearest(
  arena: MatchKernelArena,
  { queries, targets, margin }: NearestJob,
  bothWays = false,
): Nearest {
  const found = noneNearest(queries.rows);
  if (queries.rows === 0 || targets.rows === 0) return found;
  const { cols } = targets;
  const isFloat = targets.data.BYTES_PER_ELEMENT > 1;
  const put = (matrix: Matrix<Descriptors>): number =>
    isFloat
      ? putPaddedRows(arena, matrix, Float32Array)
      : putByteRows(arena, matrix.data as Uint8Array, cols);
  const rows = put(targets);
  const rowBytes = isFloat ? paddedRowBytes(cols, Float32Array) : strideOf(cols);
  const search = arena.exports.searchAmong(
    rows,
    targets.rows,
    rowBytes,
    isFloat,
    bothWays ? 0 : queries.rows,
  );
  const padded = 4 * Math.ceil(targets.rows / 4);
  const back = bothWays ? arena.reserve(8 * padded) : 0;
  if (back) arena.view(Int32Array, back, 2 * padded).fill(-1);
  const blockRows = 4 * Math.ceil(BLOCK_VALUES / 4 / Math.max(64, cols));
  for (let first = 0; first < queries.rows; first += blockRows) {
    const count = Math.min(blockRows, queries.rows - first);
    const block = put(rowsFrom(queries, first, count));
    const nearest = arena.reserve(4 * count);
    const distances = arena.reserve(8 * count);
    findInBlock(arena, {
      search,
      queries: block,
      count,
      margin,
      nearest,
      distances,
      back,
      firstQuery: first,
    });
    found.rows.set(arena.view(Int32Array, nearest, count), first);
    found.distances.set(arena.view(Float64Array, distances, count), first);
    arena.release(block);
  }
  if (back) found.back = arena.view(Int32Array, back + 4 * padded, targets.rows).slice();
  arena.release(rows);
  return found;
}
