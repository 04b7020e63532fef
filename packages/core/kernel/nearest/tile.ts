// Dot products of four i16 rows with many others, in tiles of 4 by 8, with a product in each lane.
import { get, set } from "../array";
import { addDot } from "../byte-rows";

export const MOST_COLUMNS: usize = 2048;
/** The four rows lie this many bytes apart, so that one pointer can walk them. */
export const PITCH: usize = MOST_COLUMNS * 2 + 64;
/** Results of type i16 lose this many bits, and saturate. */
export const DROPPED_BITS = 10;

/** A block holds eight rows: an i32 for each to start its sum from, then [pair of columns][row][2] as i16. */
export function blockBytes(width: usize): usize {
  return 32 + width * 16;
}

export function setBlockRow(blocks: usize, width: usize, index: usize, row: usize, start: i32): void {
  const lane = blocks + (index >> 3) * blockBytes(width) + (index & 7) * 4;
  store<i32>(lane, start);
  for (let pair: usize = 0; pair < width / 2; pair++) set<u32>(lane + 32, pair * 8, get<u32>(row, pair));
}

function storeEight<Result>(at: usize, low: v128, high: v128): void {
  if (sizeof<Result>() === 2) {
    v128.store(at, i16x8.narrow_i32x4_s(i32x4.shr_s(low, DROPPED_BITS), i32x4.shr_s(high, DROPPED_BITS)));
  } else {
    v128.store(at, low);
    v128.store(at, high, 16);
  }
}

/** Writes `count` results for each of the four rows, `resultPitch` bytes apart. `width` is a multiple of 4. */
export function multiplyFour<Result>(
  four: usize,
  width: usize,
  blocks: usize,
  count: usize,
  results: usize,
  resultPitch: usize,
): void {
  const fourEnd = four + width * 2;
  const resultsEnd = results + count * sizeof<Result>();
  let block = blocks;
  let result = results;
  do {
    let a0 = v128.load(block);
    let a1 = v128.load(block, 16);
    let b0 = a0;
    let b1 = a1;
    let c0 = a0;
    let c1 = a1;
    let d0 = a0;
    let d1 = a1;
    let at = four;
    do {
      const low = v128.load(block, 32);
      const high = v128.load(block, 48);
      const a = v128.load32_splat(at);
      const b = v128.load32_splat(at, PITCH);
      const c = v128.load32_splat(at, PITCH * 2);
      const d = v128.load32_splat(at, PITCH * 3);
      a0 = addDot(a0, a, low);
      a1 = addDot(a1, a, high);
      b0 = addDot(b0, b, low);
      b1 = addDot(b1, b, high);
      c0 = addDot(c0, c, low);
      c1 = addDot(c1, c, high);
      d0 = addDot(d0, d, low);
      d1 = addDot(d1, d, high);
      block += 32;
      at += 4;
    } while (at < fourEnd);
    block += 32;
    storeEight<Result>(result, a0, a1);
    storeEight<Result>(result + resultPitch, b0, b1);
    storeEight<Result>(result + resultPitch * 2, c0, c1);
    storeEight<Result>(result + resultPitch * 3, d0, d1);
    result += 8 * sizeof<Result>();
  } while (result < resultsEnd);
}
