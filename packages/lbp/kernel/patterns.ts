// Each pixel's pattern: a bit for each of its eight neighbours that is brighter.

export const BINS: usize = 58;
const ALL_ALIKE: u8 = 56;
const NOT_UNIFORM: u8 = 57;

/** Writes the bin (u8) of each of the 256 patterns. A uniform one is a single circular run of set bits. */
export function tabulateBins(bins: usize): void {
  memory.fill(bins, NOT_UNIFORM, 256);
  store<u8>(bins, ALL_ALIKE);
  store<u8>(bins + 255, ALL_ALIKE);
  for (let start = 0; start < 8; start++) {
    for (let length = 1; length < 8; length++) {
      const run = ((1 << length) - 1) << start;
      store<u8>(bins + ((run | (run >> 8)) & 255), 7 * start + length - 1);
    }
  }
}

/** Shifts in a further bit. A true comparison is −1. */
function withBit(bits: v128, centres: v128, neighbours: usize): v128 {
  return i32x4.sub(i32x4.add(bits, bits), f32x4.gt(v128.load(neighbours), centres));
}

/** Writes a u32 for each pixel of a row of floats. From bit 0 up they are E, SE, S, SW, W, NW, N and NE. */
export function findPatterns(above: usize, row: usize, below: usize, width: usize, patterns: usize): void {
  let at: usize = 0;
  do {
    const centres = v128.load(row + at);
    let bits = withBit(i32x4.splat(0), centres, above + at + 4);
    bits = withBit(bits, centres, above + at);
    bits = withBit(bits, centres, above + at - 4);
    bits = withBit(bits, centres, row + at - 4);
    bits = withBit(bits, centres, below + at - 4);
    bits = withBit(bits, centres, below + at);
    bits = withBit(bits, centres, below + at + 4);
    v128.store(patterns + at, withBit(bits, centres, row + at + 4));
    at += 16;
  } while (at < width * 4);
}
