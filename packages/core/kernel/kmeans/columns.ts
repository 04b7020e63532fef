// The incremental method's copy of the rows, in blocks of 32: u8 [column][row], and then a column of zeros.
// Within each 16, the rows go 0, 8, 1, 9 and so on, so the low bytes of a vector's i16 are the first eight.
import { highPairs, lowPairs } from "../vector";
import { rowAt, Solver } from "./solver";

export const BLOCK_ROWS: usize = 32;

export function blockBytes(stride: usize): usize {
  return (stride + 1) * BLOCK_ROWS;
}

/** The addresses of 16 rows. */
const ROWS: usize = memory.data(16 * 4, 4);

/** Eight columns of the rows `index` and `index` + 8, interleaved. */
function twoRows(index: usize, column: usize): v128 {
  const first = v128.load64_zero(load<usize>(ROWS + index * 4) + column);
  const second = v128.load64_zero(load<usize>(ROWS + index * 4 + 32) + column);
  return i8x16.shuffle(first, second, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

/** Stores two columns, from their halves for the first and the last rows. */
function storeTwo(target: usize, first: v128, last: v128): void {
  v128.store(target, i64x2.shuffle(first, last, 0, 2));
  v128.store(target, i64x2.shuffle(first, last, 1, 3), BLOCK_ROWS);
}

function storeFour(target: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeTwo(target, i32x4.shuffle(a, b, 0, 4, 1, 5), i32x4.shuffle(c, d, 0, 4, 1, 5));
  storeTwo(target + 2 * BLOCK_ROWS, i32x4.shuffle(a, b, 2, 6, 3, 7), i32x4.shuffle(c, d, 2, 6, 3, 7));
}

/** `count` is a multiple of 32. Rows past the solver's last repeat it. */
export function transposeRows(solver: Solver, count: usize, blocks: usize): void {
  const stride = solver.stride;
  for (let first: usize = 0; first < count; first += 16) {
    for (let index: usize = 0; index < 16; index++)
      store<usize>(ROWS + index * 4, rowAt(solver, min(first + index, solver.count - 1)));
    let target = blocks + (first / BLOCK_ROWS) * blockBytes(stride) + (first & 16);
    for (let column: usize = 0; column < stride; column += 8, target += 8 * BLOCK_ROWS) {
      const a = twoRows(0, column);
      const b = twoRows(1, column);
      const c = twoRows(2, column);
      const d = twoRows(3, column);
      const e = twoRows(4, column);
      const f = twoRows(5, column);
      const g = twoRows(6, column);
      const h = twoRows(7, column);
      storeFour(target, lowPairs(a, b), lowPairs(c, d), lowPairs(e, f), lowPairs(g, h));
      storeFour(target + 4 * BLOCK_ROWS, highPairs(a, b), highPairs(c, d), highPairs(e, f), highPairs(g, h));
    }
    v128.store(target, i32x4.splat(0));
  }
}
