import type { Matrix, MatrixLike } from "@vl/core";
import {
  allocateCopy,
  booleanOption,
  checkByteRows,
  checkFiniteCells,
  checkMatrix,
  checkOptionNames,
  eachByteBlock,
  kindOf,
  MAX_SAMPLE,
  paddedRowBytes,
  positiveOption,
  putByteRows,
  putPaddedRows,
  reject,
  strideOf,
} from "@vl/core/authoring";
import { type MatchKernelArena, matchBytes, matchFloats, matchKernel } from "./generated/kernel";
import type { Matches, MatchOptions } from "./types";

type Descriptors = Uint8Array | Float32Array;

/** For each row of `a`, the kernel writes its nearest row of `b` and the two least distances. */
const RESULT_FIELDS = 3;

/** Plain rows have no type of their own, so they count as floats as soon as one value is not a byte. */
function holdsFloats(descriptors: MatrixLike<Descriptors>): boolean {
  const isFloat = (value: unknown): boolean => typeof value === "number" && (value & 255) !== value;
  const hasFloats = (row: ArrayLike<number>): boolean =>
    kindOf(row).startsWith("Float") || (Array.isArray(row) && row.some(isFloat));
  return Array.isArray(descriptors)
    ? descriptors.some(hasFloats)
    : kindOf((descriptors as Matrix<Descriptors>)?.data) === "Float32Array";
}

function checkDescriptors(
  name: string,
  descriptors: MatrixLike<Descriptors>,
  asFloats: boolean,
): Matrix<Descriptors> {
  const matrix = checkMatrix<Descriptors>(
    name,
    descriptors,
    asFloats ? [Float32Array, Uint8Array] : [Uint8Array, Float32Array],
  );
  if (matrix.data.BYTES_PER_ELEMENT === 1) return checkByteRows(name, matrix as Matrix<Uint8Array>);
  checkFiniteCells(name, matrix, MAX_SAMPLE);
  return matrix;
}

function reserveLargest(arena: MatchKernelArena, count: number): number {
  const address = arena.reserve(4 * count);
  arena.view(Uint32Array, address, count).fill(0xffffffff);
  return address;
}

function findNearest(
  arena: MatchKernelArena,
  a: Matrix<Descriptors>,
  b: Matrix<Descriptors>,
  results: number,
  reverse: number,
): void {
  const padded = strideOf(b.rows);
  if (a.data.BYTES_PER_ELEMENT === 1) {
    const panel = arena.exports.panelOf(
      putByteRows(arena, b.data as Uint8Array, b.cols),
      b.rows,
      strideOf(b.cols),
    );
    eachByteBlock(arena, a as Matrix<Uint8Array>, (rows, first, count) =>
      matchBytes(arena, {
        panel,
        targets: b.rows,
        rows,
        first,
        count,
        results: results + 4 * RESULT_FIELDS * first,
        reverse,
      }),
    );
  } else {
    const [rows, targets] = [a, b].map((matrix) => putPaddedRows(arena, matrix, Float32Array));
    matchFloats(arena, {
      targets,
      targetCount: b.rows,
      rows,
      count: a.rows,
      bytes: paddedRowBytes(a.cols, Float32Array),
      distances: reserveLargest(arena, padded),
      padded,
      results,
      reverse,
    });
  }
}

/**
 * Pairs each descriptor of `a` with its nearest in `b`, if that is clearly nearer than the second nearest.
 * @example const { pairs } = matchDescriptors(left.descriptors, right.descriptors, { mutual: true });
 */
export function matchDescriptors(
  first: MatrixLike<Descriptors>,
  second: MatrixLike<Descriptors>,
  options: MatchOptions = {},
): Matches {
  const asFloats = [first, second].some(holdsFloats);
  const [a, b] = [checkDescriptors("a", first, asFloats), checkDescriptors("b", second, asFloats)];
  checkOptionNames(options, ["maxRatio", "mutual"]);
  const { maxRatio = Math.sqrt(2 / 3), mutual = false } = options;
  const threshold = Math.fround(Math.min(1e38, positiveOption("maxRatio", maxRatio) ** -2));
  booleanOption("mutual", mutual);
  const pairs: number[] = [];
  const squaredDistances: number[] = [];

  if (a.rows > 0 && b.rows > 0) {
    if (b.cols !== a.cols) reject("INVALID_INPUT", "b.cols", `${a.cols}, as in a`, b.cols);
    if (kindOf(b.data) !== kindOf(a.data))
      reject("INVALID_INPUT", "b.data", `a ${kindOf(a.data)}, as in a`, b.data);
    matchKernel.run(`matching ${a.rows} descriptors with ${b.rows}`, (arena) => {
      const results = arena.reserve(4 * RESULT_FIELDS * a.rows);
      const reverse = mutual ? reserveLargest(arena, 2 * strideOf(b.rows)) : 0;
      findNearest(arena, a, b, results, reverse);
      const indices = arena.view(Uint32Array, results, RESULT_FIELDS * a.rows);
      const distances =
        a.data.BYTES_PER_ELEMENT === 1 ? indices : arena.view(Float32Array, results, indices.length);
      const back = arena.view(Uint32Array, reverse, mutual ? 2 * strideOf(b.rows) : 0);
      for (let row = 0, at = 0; row < a.rows; row++, at += RESULT_FIELDS) {
        const nearest = indices[at];
        // In float32, as VLFeat compares them.
        const isClear =
          b.rows === 1 ||
          Math.fround(threshold * Math.fround(distances[at + 1])) < Math.fround(distances[at + 2]);
        if (!isClear || (mutual && back[2 * (nearest & ~3) + 4 + (nearest & 3)] !== row)) continue;
        pairs.push(row, nearest);
        squaredDistances.push(distances[at + 1]);
      }
    });
  }
  return {
    pairs: { data: allocateCopy(Uint32Array, pairs), rows: squaredDistances.length, cols: 2 },
    squaredDistances: allocateCopy(Float64Array, squaredDistances),
  };
}
