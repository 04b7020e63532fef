// Cuts a matrix product into blocks that stay in the cache, so neither side is ever copied whole.
import { addProducts, type Exports, productsKernel } from "../../generated/kernel";
import type { Matrix } from "../../types";
import type { Arena } from "../arena";
import { paddedRowBytes } from "../float-rows";
import type { Floats, FloatType, Vectors } from "./vectors";

/** Rows of one length, which need not lie in one array. */
export type RowList = Vectors["data"][];

const BLOCK_ROWS = 256;
const BLOCK_COLS = 256;

export function rowListOf({ data, rows, cols }: Vectors): RowList {
  return Array.from({ length: rows }, (_, row) => data.subarray(row * cols, (row + 1) * cols));
}

/** The dot product of each row of `a` with each row of `b`. If they are one list, only half is worked out. */
export function multiplyRows(
  arena: Arena<Pick<Exports, "addProducts">>,
  a: RowList,
  b: RowList,
  Type: FloatType,
): Matrix<Floats> {
  const size = Type.BYTES_PER_ELEMENT;
  const depth = a[0]?.length ?? 0;
  // An odd number of cache lines, or rows would evict each other.
  const stride = BLOCK_COLS * size + 64;
  const result = new Type(a.length * b.length);
  const left = arena.reserve(BLOCK_ROWS * stride);
  const right = arena.reserve(BLOCK_ROWS * stride);
  const sums = arena.reserve(BLOCK_ROWS * BLOCK_ROWS * size);
  const putBlock = (address: number, rows: RowList, first: number): void => {
    const block = arena.view(Type, address, (BLOCK_ROWS * stride) / size);
    for (const [at, row] of rows.entries())
      block.set(row.subarray(first, first + BLOCK_COLS), (at * stride) / size);
  };
  for (let top = 0; top < a.length; top += BLOCK_ROWS) {
    for (let start = 0; start < (a === b ? top + 1 : b.length); start += BLOCK_ROWS) {
      const ofA = a.slice(top, top + BLOCK_ROWS);
      const ofB = b.slice(start, start + BLOCK_ROWS);
      arena.view(Type, sums, BLOCK_ROWS ** 2).fill(0);
      for (let first = 0; first < depth; first += BLOCK_COLS) {
        putBlock(left, ofA, first);
        putBlock(right, ofB, first);
        const cols = Math.min(BLOCK_COLS, depth - first);
        addProducts(arena, {
          a: left,
          rowsOfA: ofA.length,
          b: right,
          rowsOfB: ofB.length,
          stride,
          cols,
          sums,
          isDouble: size === 8,
        });
      }
      const apart = paddedRowBytes(ofB.length, Type);
      for (let row = 0; row < ofA.length; row++)
        result.set(arena.view(Type, sums + row * apart, ofB.length), (top + row) * b.length + start);
    }
  }
  for (let row = BLOCK_ROWS; a === b && row < a.length; row++)
    for (let col = 0; col < row - (row % BLOCK_ROWS); col++)
      result[col * a.length + row] = result[row * a.length + col];
  arena.release(left);
  return { data: result, rows: a.length, cols: b.length };
}

/** `multiplyRows` in single floats, for a job that has no kernel of its own. */
export function dotProducts(a: RowList, b: RowList): Matrix<Float32Array> {
  const job = `The product of ${a.length} and ${b.length} rows`;
  return productsKernel.run(job, (arena) => multiplyRows(arena, a, b, Float32Array)) as Matrix<Float32Array>;
}
