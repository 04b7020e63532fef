import type { Random } from "../../random";
import type { Matrix } from "../../types";
import { gatherRows } from "../byte-rows";

const KEY_RANGE = 1073741824;
// Positions are below 2²⁴, so a signed 30-bit key and its position fit one double.
const POSITIONS = 16777216;

function areEqual({ data, cols }: Matrix<Uint8Array>, a: number, b: number): boolean {
  for (let col = 0; col < cols; col++) if (data[a * cols + col] !== data[b * cols + col]) return false;
  return true;
}

/** Positions by key and then by position. Few are ever wanted, so they are sorted in widening bands of keys. */
function* inKeyOrder(keys: Int32Array, wanted: number): Generator<number> {
  for (
    let low = -KEY_RANGE / 2, width = ((2 * wanted + 8) / keys.length) * KEY_RANGE;
    low < KEY_RANGE / 2;
    width *= 8
  ) {
    const high = Math.min(Math.ceil(low + width), KEY_RANGE / 2);
    const band: number[] = [];
    for (let i = 0; i < keys.length; i++)
      if (keys[i] >= low && keys[i] < high) band.push(keys[i] * POSITIONS + i);
    for (const entry of band.sort((a, b) => a - b)) yield entry - Math.floor(entry / POSITIONS) * POSITIONS;
    low = high;
  }
}

/**
 * VLFeat's start: the first k distinct vectors in a random order, with one draw per vector. If there are
 * too few, the last of the order fills the rest.
 */
export function startFromData(
  matrix: Matrix<Uint8Array>,
  rows: Uint32Array,
  k: number,
  random: Random,
): Uint8Array {
  const keys = new Int32Array(rows.length);
  for (let i = 0; i < keys.length; i++) keys[i] = random.uint32() >> 2;
  const chosen: number[] = [];
  let row = 0;
  for (const position of inKeyOrder(keys, k)) {
    row = rows[position];
    if (!chosen.some((other) => areEqual(matrix, row, other)) && chosen.push(row) === k) break;
  }
  while (chosen.length < k) chosen.push(row);
  return gatherRows(matrix, chosen).data;
}
