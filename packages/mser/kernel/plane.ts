// Basins and joins in one or two dimensions, from a byte per pixel that says which neighbours are lower.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { appendJoin, resolveBasins } from "./basins";
import { Join, Search } from "./layout";

// The bits of a mask. A pixel drains through its lowest set bit, so the earlier neighbours come first.
const N: u32 = 1;
const NW: u32 = 2;
const NE: u32 = 4;
const W: u32 = 8;
const E: u32 = 16;
const S: u32 = 32;
const SW: u32 = 64;
const SE: u32 = 128;
const ABOVE: u32 = NW | N | NE;
const BELOW: u32 = SW | S | SE;
const LEFT: u32 = NW | W | SW;
const RIGHT: u32 = NE | E | SE;
const FACES: u32 = N | W | E | S;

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

function markLowerNeighbours<T>(image: usize, width: usize, height: usize, masks: usize): void {
  const step = sizeof<T>();
  for (let y: usize = 0; y < height; y++) {
    const up = y > 0 ? width * step : 0;
    const down = y + 1 < height ? width * step : 0;
    const inside = i8x16.splat(<i8>~((up ? 0 : ABOVE) | (down ? 0 : BELOW)));
    const row = masks + y * width;
    for (let x: usize = 0; x < width; x += 16) {
      const at = image + (y * width + x) * step;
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

function offsetOf(bit: u32, width: i32): i32 {
  return (bit & ABOVE ? -width : bit & BELOW ? width : 0) + (bit & LEFT ? -1 : bit & RIGHT ? 1 : 0);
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
class MaskTables {
  /** i32 per mask: the offset of the neighbour that the pixel drains to; 0 at a minimum. */
  drain: usize;
  /** u8 per mask: a neighbour from each other group of lower ones. */
  others: usize;
  /** One bit per mask: whether it has others, which makes the pixel a saddle. */
  saddles: usize;
  /** i32 per neighbour: its offset. */
  offsets: usize;
}

function tabulateMasks(width: i32, full: bool): MaskTables {
  const tables = changetype<MaskTables>(reserveArray<u8>(offsetof<MaskTables>()));
  tables.drain = reserveArray<i32>(256);
  tables.others = reserveArray<u8>(256);
  tables.saddles = reserveZeros<u8>(32);
  tables.offsets = reserveArray<i32>(8);
  for (let bit: u32 = 0; bit < 8; bit++) set<i32>(tables.offsets, bit, offsetOf(1 << bit, width));
  for (let mask: u32 = 0; mask < 256; mask++) {
    const groups = onePerGroup(mask, full);
    const others = groups & (groups - 1);
    set<i32>(tables.drain, mask, offsetOf(groups & -groups, width));
    set<u8>(tables.others, mask, <u8>others);
    const flags = tables.saddles + (mask >> 3);
    if (others) store<u8>(flags, <u32>load<u8>(flags) | (1 << (mask & 7)));
  }
  return tables;
}

/** Gives each pixel what its earlier neighbour has, a link to a later one, or a new basin. */
function linkDownhill(masks: usize, pixels: i32, drain: usize, basinOf: usize): usize {
  let basins = 0;
  for (let pixel = 0; pixel < pixels; pixel++) {
    const offset = get<i32>(drain, get<u8>(masks, pixel));
    const isMinimum = offset === 0;
    const inherited = get<i32>(basinOf, pixel + offset);
    set<i32>(
      basinOf,
      pixel,
      select<i32>(inherited, select<i32>(~basins, pixel + offset, isMinimum), offset < 0),
    );
    basins += i32(isMinimum);
  }
  return basins;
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

function collectJoins<T>(job: Search, masks: usize, tables: MaskTables): void {
  const image = job.image;
  const pixels = job.samples;
  const basinOf = job.basinOf;
  const saddles = tables.saddles;
  const others = tables.others;
  const offsets = tables.offsets;
  let end = beginList();
  job.joins = end;
  for (let block: usize = 0; block < pixels; block += 64) {
    ensureRoom(end, 64 * 3 * offsetof<Join>());
    const at = masks + block;
    let bits = saddleBits(at, saddles) | (saddleBits(at + 16, saddles) << 16);
    bits |= (saddleBits(at + 32, saddles) << 32) | (saddleBits(at + 48, saddles) << 48);
    for (; bits; bits &= bits - 1) {
      const pixel = block + <usize>ctz(bits);
      let neighbours: u32 = get<u8>(others, get<u8>(masks, pixel));
      do {
        const beyond = get<i32>(basinOf, pixel + get<i32>(offsets, ctz(neighbours)));
        end = appendJoin(end, <u32>get<T>(image, pixel), get<i32>(basinOf, pixel), beyond);
        neighbours &= neighbours - 1;
      } while (neighbours);
    }
  }
  job.joinsEnd = end;
}

export function findPlaneBasins<T>(job: Search): void {
  const masks = reserveArray<u8>(job.samples + 64);
  const tables = tabulateMasks(<i32>job.width, job.fullConnectivity);
  markLowerNeighbours<T>(job.image, job.width, job.samples / job.width, masks);
  memory.fill(masks + job.samples, 0, -job.samples & 63);
  job.basinCount = linkDownhill(masks, <i32>job.samples, tables.drain, job.basinOf);
  resolveBasins(job);
  collectJoins<T>(job, masks, tables);
}
