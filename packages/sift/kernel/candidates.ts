// Narrows a difference of Gaussians down to the samples that may be extrema, by three bits for each.
import { appendSetBits } from "@vl/core/kernel/array";
import { magnitudes } from "@vl/core/kernel/vector";

// For each 64 samples, a u64 each: greater than the sample to the left; than the one above; and large enough.
const RISES_ACROSS: usize = 0;
const RISES_DOWN: usize = 8;
const IS_LARGE: usize = 16;
const BLOCK_BYTES: usize = 32;

export function flagBytes(width: usize): usize {
  return (width / 64 + 2) * BLOCK_BYTES;
}

function bitsOfEight(low: v128, high: v128): v128 {
  return i16x8.narrow_i32x4_s(low, high);
}

function differenceAt(finer: usize, coarser: usize): v128 {
  return f32x4.sub(v128.load(coarser), v128.load(finer));
}

function risesAcross(before: v128, values: v128): v128 {
  return f32x4.gt(values, f32x4.shuffle(before, values, 3, 4, 5, 6));
}

/** Writes a row of differences and its flags. `above` is the row of differences before it. */
export function subtractRow(
  finer: usize,
  coarser: usize,
  width: usize,
  above: usize,
  least: v128,
  target: usize,
  flags: usize,
): void {
  let last = least;
  let at: usize = 0;
  do {
    const a = differenceAt(finer + at, coarser + at);
    const b = differenceAt(finer + at + 16, coarser + at + 16);
    v128.store(target + at, a);
    v128.store(target + at, b, 16);
    const across = bitsOfEight(risesAcross(last, a), risesAcross(a, b));
    const down = bitsOfEight(f32x4.gt(a, v128.load(above + at)), f32x4.gt(b, v128.load(above + at, 16)));
    const large = bitsOfEight(f32x4.ge(magnitudes(a), least), f32x4.ge(magnitudes(b), least));
    const c = differenceAt(finer + at + 32, coarser + at + 32);
    last = differenceAt(finer + at + 48, coarser + at + 48);
    v128.store(target + at, c, 32);
    v128.store(target + at, last, 48);
    const laterAcross = bitsOfEight(risesAcross(b, c), risesAcross(c, last));
    const laterDown = bitsOfEight(
      f32x4.gt(c, v128.load(above + at, 32)),
      f32x4.gt(last, v128.load(above + at, 48)),
    );
    const laterLarge = bitsOfEight(f32x4.ge(magnitudes(c), least), f32x4.ge(magnitudes(last), least));
    const to = flags + (at >> 8) * BLOCK_BYTES + ((at >> 5) & 7);
    store<u16>(to, i8x16.bitmask(i8x16.narrow_i16x8_s(across, laterAcross)), RISES_ACROSS);
    store<u16>(to, i8x16.bitmask(i8x16.narrow_i16x8_s(down, laterDown)), RISES_DOWN);
    store<u16>(to, i8x16.bitmask(i8x16.narrow_i16x8_s(large, laterLarge)), IS_LARGE);
    at += 64;
  } while (at < width * 4);
}

/** Lists as u32 the columns at which a row turns the same way across and down, and returns the list's end. */
export function listCandidates(flags: usize, flagsBelow: usize, width: usize, columns: usize): usize {
  let end = columns;
  for (let x: usize = 0, at: usize = 0; x < width; x += 64, at += BLOCK_BYTES) {
    const fromLeft = load<u64>(flags + at, RISES_ACROSS);
    const toRight = (fromLeft >> 1) | (load<u64>(flags + at, BLOCK_BYTES + RISES_ACROSS) << 63);
    const fromAbove = load<u64>(flags + at, RISES_DOWN);
    const toBelow = load<u64>(flagsBelow + at, RISES_DOWN);
    const bits =
      (fromLeft ^ toRight) &
      (fromAbove ^ toBelow) &
      ~(fromLeft ^ fromAbove) &
      load<u64>(flags + at, IS_LARGE);
    end = inline.always(appendSetBits(end, x, bits));
  }
  return end;
}
