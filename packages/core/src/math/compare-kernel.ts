// The JavaScript side of kernel/parts/compare.ts.
import { MAX_BYTE_COLS, putByteRows, strideOf } from "../authoring/byte-rows";
import { VlError } from "../errors";
import { type CompareKernelArena, compareKernel, sumTerms } from "../generated/kernel";
import type { NumberArray } from "../memory";
import type { Matrix } from "../types";

const TERMS = ["squared gap", "gap", "product", "chi2"] as const;
export type KernelTerm = (typeof TERMS)[number];

export interface Comparison {
  a: Matrix<NumberArray>;
  b: Matrix<NumberArray>;
  term: KernelTerm;
  weights?: NumberArray;
}

// The most values and rows in a block of each set. One of `a` stays in the nearest cache while one of `b` goes by.
const BLOCK_OF_A = { values: 4096, rows: 32 };
const BLOCK_OF_B = { values: 262144, rows: 2048 };

function putDoubles(arena: CompareKernelArena, values: NumberArray): number {
  const address = arena.reserve(8 * values.length);
  arena.view(Float64Array, address, values.length).set(values);
  return address;
}

/** Descriptors often come as floats whose values are all bytes. */
function holdsBytes({ data }: Matrix<NumberArray>): boolean {
  if (data.BYTES_PER_ELEMENT === 1) return true;
  for (let index = 0; index < data.length; index++) if ((data[index] & 255) !== data[index]) return false;
  return true;
}

function compareBlocks(
  arena: CompareKernelArena,
  { a, b, term, weights }: Comparison,
  result: Float64Array,
): void {
  const { cols } = a;
  const inIntegers = term === "squared gap" && !weights && cols <= MAX_BYTE_COLS && [a, b].every(holdsBytes);
  const rowsIn = ({ values, rows }: typeof BLOCK_OF_A): number =>
    Math.min(rows, 8 * Math.ceil(values / 8 / cols));
  const rowsOfA = rowsIn(BLOCK_OF_A);
  const rowsOfB = rowsIn(BLOCK_OF_B);
  const put = ({ data }: Matrix<NumberArray>, first: number, count: number): number => {
    const values = data.subarray(first * cols, (first + count) * cols);
    return inIntegers ? putByteRows(arena, values as Uint8Array, cols) : putDoubles(arena, values);
  };
  const factors = weights ? putDoubles(arena, weights) : 0;
  for (let left = 0; left < b.rows; left += rowsOfB) {
    const count = Math.min(rowsOfB, b.rows - left);
    const pitch = strideOf(count);
    const others = put(b, left, count);
    const groups = inIntegers
      ? arena.exports.panelOf(others, count, strideOf(cols))
      : arena.exports.groupRows(others, count, cols);
    const results = arena.reserve(8 * rowsOfA * pitch);
    for (let top = 0; top < a.rows; top += rowsOfA) {
      const rowCount = Math.min(rowsOfA, a.rows - top);
      const rows = put(a, top, rowCount);
      // The kernel reads a row past an odd number of them, and its sums are dropped.
      arena.reserve(8 * cols);
      if (inIntegers) arena.exports.measureBytes(groups, count, rows, rowCount, results);
      else
        sumTerms(arena, {
          term: TERMS.indexOf(term),
          rows,
          rowCount,
          groups,
          count,
          cols,
          weights: factors,
          results,
        });
      for (let row = 0; row < rowCount; row++)
        result.set(arena.view(Float64Array, results + 8 * row * pitch, count), (top + row) * b.rows + left);
      arena.release(rows);
    }
    arena.release(others);
  }
}

/** Fills `result`, unless the host cannot run the kernel or has no room for it: the plain sums need neither. */
export function compareInKernel(job: string, comparison: Comparison, result: Float64Array): boolean {
  try {
    compareKernel.run(job, (arena) => compareBlocks(arena, comparison, result));
    return true;
  } catch (error) {
    if (error instanceof VlError && ["UNSUPPORTED_RUNTIME", "LIMIT_EXCEEDED"].includes(error.code))
      return false;
    throw error;
  }
}
