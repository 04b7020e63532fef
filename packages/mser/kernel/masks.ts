// A byte per pixel of a plane that says which of its neighbours are lower, and what that byte means.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { set } from "@vl/core/kernel/array";

// The bits of a mask. A pixel drains through its lowest set bit, so the earlier neighbours come first.
export const N: u32 = 1;
export const NW: u32 = 2;
export const NE: u32 = 4;
export const W: u32 = 8;
const E: u32 = 16;
const S: u32 = 32;
const SW: u32 = 64;
const SE: u32 = 128;
const ABOVE: u32 = NW | N | NE;
const BELOW: u32 = SW | S | SE;
const LEFT: u32 = NW | W | SW;
const RIGHT: u32 = NE | E | SE;
export const FACES: u32 = N | W | E | S;

/** For 16 pixels: `bit` where the sample at `a` is at most the one at `b`. */
function bitIfAtMost<T>(a: usize, b: usize, bit: u32): v128 {
  const atMost =
    sizeof<T>() === 1
      ? i8x16.le_u(v128.load(a), v128.load(b))
      : i8x16.narrow_i16x8_s(
          i16x8.le_u(v128.load(a), v128.load(b)),
          i16x8.le_u(v128.load(a, 16), v128.load(b, 16)),
        );
  return v128.and(atMost, i8x16.splat(<i8>bit));
}

/** Rows start `stride` pixels apart, in the image and in the masks. */
export function markLowerNeighbours<T>(
  image: usize,
  width: usize,
  height: usize,
  stride: usize,
  masks: usize,
): void {
  const step = sizeof<T>();
  for (let y: usize = 0; y < height; y++) {
    const up = y > 0 ? stride * step : 0;
    const down = y + 1 < height ? stride * step : 0;
    const inside = i8x16.splat(<i8>~((up ? 0 : ABOVE) | (down ? 0 : BELOW)));
    const row = masks + y * stride;
    for (let x: usize = 0; x < width; x += 16) {
      const at = image + (y * stride + x) * step;
      let bits = v128.or(bitIfAtMost<T>(at - up, at, N), bitIfAtMost<T>(at - step, at, W));
      bits = v128.or(
        bits,
        v128.or(bitIfAtMost<T>(at - up - step, at, NW), bitIfAtMost<T>(at - up + step, at, NE)),
      );
      // An equal later neighbour is not lower, so these four are compared the other way round and flipped.
      bits = v128.or(bits, v128.or(bitIfAtMost<T>(at, at + down, S), bitIfAtMost<T>(at, at + step, E)));
      bits = v128.or(
        bits,
        v128.or(bitIfAtMost<T>(at, at + down - step, SW), bitIfAtMost<T>(at, at + down + step, SE)),
      );
      v128.store(row + x, v128.and(v128.xor(bits, i8x16.splat(<i8>(E | BELOW))), inside));
    }
    store<u8>(row, load<u8>(row) & ~LEFT);
    store<u8>(row + width - 1, load<u8>(row + width - 1) & ~RIGHT);
  }
}

function offsetOf(bit: u32, stride: i32): i32 {
  return (bit & ABOVE ? -stride : bit & BELOW ? stride : 0) + (bit & LEFT ? -1 : bit & RIGHT ? 1 : 0);
}

/** The neighbours that touch one of `bits`. */
function touching(bits: u32, full: bool): u32 {
  let around: u32 = 0;
  if (bits & N) around |= NW | NE | (full ? W | E : 0);
  if (bits & S) around |= SW | SE | (full ? W | E : 0);
  if (bits & W) around |= NW | SW | (full ? N | S : 0);
  if (bits & E) around |= NE | SE | (full ? N | S : 0);
  if (bits & (NW | NE)) around |= N;
  if (bits & (SW | SE)) around |= S;
  if (bits & (NW | SW)) around |= W;
  if (bits & (NE | SE)) around |= E;
  return around;
}

/** Lower neighbours that touch are already connected, so one of each group stands for it. */
function onePerGroup(mask: u32, full: bool): u32 {
  let chosen: u32 = 0;
  for (let left = full ? mask : mask & FACES; left; ) {
    let group = left & -left;
    chosen |= group;
    for (let before: u32 = 0; group !== before; group |= touching(group, full) & mask) before = group;
    left &= ~group;
  }
  return chosen;
}

/** What each of the 256 masks means. */
@unmanaged
export class MaskTables {
  /** i32 per mask: the offset of the neighbour that the pixel drains to; 0 at a minimum. */
  drain: usize;
  /** u8 per mask: a neighbour from each other group of lower ones. */
  others: usize;
  /** One bit per mask: whether it has others, which makes the pixel a saddle. */
  saddles: usize;
  /** i32 per neighbour: its offset. */
  offsets: usize;
}

export function tabulateMasks(stride: i32, full: bool): MaskTables {
  const tables = changetype<MaskTables>(reserveArray<u8>(offsetof<MaskTables>()));
  tables.drain = reserveArray<i32>(256);
  tables.others = reserveArray<u8>(256);
  tables.saddles = reserveZeros<u8>(32);
  tables.offsets = reserveArray<i32>(8);
  for (let bit: u32 = 0; bit < 8; bit++) set<i32>(tables.offsets, bit, offsetOf(1 << bit, stride));
  for (let mask: u32 = 0; mask < 256; mask++) {
    const groups = onePerGroup(mask, full);
    const others = groups & (groups - 1);
    set<i32>(tables.drain, mask, offsetOf(groups & -groups, stride));
    set<u8>(tables.others, mask, <u8>others);
    const flags = tables.saddles + (mask >> 3);
    if (others) store<u8>(flags, <u32>load<u8>(flags) | (1 << (mask & 7)));
  }
  return tables;
}

/** One bit for each of 16 pixels that is a saddle. */
function saddleBits(masks: usize, saddles: usize): u64 {
  const mask = v128.load(masks);
  const byte = i8x16.shr_u(mask, 3);
  const flags = v128.or(
    i8x16.swizzle(v128.load(saddles), byte),
    i8x16.swizzle(v128.load(saddles, 16), i8x16.sub(byte, i8x16.splat(16))),
  );
  const bit = i8x16.swizzle(i64x2.splat(0x8040201008040201), v128.and(mask, i8x16.splat(7)));
  return <u64>i8x16.bitmask(i8x16.eq(v128.and(flags, bit), bit));
}

/** One bit for each of 64 pixels that is a saddle. */
export function saddlesAmong64(masks: usize, saddles: usize): u64 {
  const low = saddleBits(masks, saddles) | (saddleBits(masks + 16, saddles) << 16);
  return low | (saddleBits(masks + 32, saddles) << 32) | (saddleBits(masks + 48, saddles) << 48);
}
