// Gives each run of a tile's pixels to the smallest region that holds it.
import { get, set } from "@vl/core/kernel/array";
import { Search } from "../layout";
import { addPlaneRun, fieldCount, offerSeeds, sumsOf } from "../moments";
import { PIECE_BYTES, pieceAt, STRIDE } from "./layout";
import { nodeOf } from "./stitch";

/** i32 per pixel of a row, and one for its end. */
const ROW_REGIONS: usize = memory.data(4 * <i32>STRIDE + 4, 16);

/** Fills in the region of each slot of a tile. Returns whether any has one. @apart */
export function lookUpRegions(job: Search, pieces: usize, end: usize, regionOfSlot: usize): bool {
  const regionOf = job.regionOf;
  const firstNodes = job.firstNodes;
  let allNone = -1;
  for (let at = pieces; at < end; at += PIECE_BYTES) {
    const region = get<i32>(regionOf, nodeOf(firstNodes, pieceAt(at)));
    set<i32>(regionOfSlot, pieceAt(at).slot, region);
    allNone &= region;
  }
  return allNone >= 0;
}

function regionsOfFour(regionOfSlot: usize, slots: usize): v128 {
  let regions = v128.load32_zero(regionOfSlot + ((<usize>load<u16>(slots)) << 2));
  regions = v128.load32_lane(regionOfSlot + ((<usize>load<u16>(slots, 2)) << 2), regions, 1);
  regions = v128.load32_lane(regionOfSlot + ((<usize>load<u16>(slots, 4)) << 2), regions, 2);
  return v128.load32_lane(regionOfSlot + ((<usize>load<u16>(slots, 6)) << 2), regions, 3);
}

function changes(before: v128, regions: v128): v128 {
  return i32x4.ne(regions, i32x4.shuffle(before, regions, 3, 4, 5, 6));
}

/** `slots` are those of the `width` pixels from (`left`, `y`) on. */
export function sweepRow(
  job: Search,
  slots: usize,
  regionOfSlot: usize,
  left: usize,
  y: usize,
  width: usize,
): void {
  const firstSums = sumsOf(job, 0);
  const sample = y * job.width + left;
  let last = i32x4.splat(-1);
  let running = -1;
  let start: usize = 0;
  for (let block: usize = 0; block <= width; block += 64) {
    let bits: u64 = 0;
    for (let x = block, end = min(block + 64, width); x < end; x += 8) {
      const low = regionsOfFour(regionOfSlot, slots + 2 * x);
      const high = regionsOfFour(regionOfSlot, slots + 2 * x + 8);
      v128.store(ROW_REGIONS + 4 * x, low);
      v128.store(ROW_REGIONS + 4 * x, high, 16);
      bits |= (<u64>i16x8.bitmask(i16x8.narrow_i32x4_s(changes(last, low), changes(low, high)))) << (<u64>x);
      last = high;
    }
    if (width - block < 64) {
      // The row's end ends its last run.
      const edge = (<u64>1) << (<u64>width);
      bits = (bits & (edge - 1)) | edge;
    }
    for (; bits; bits &= bits - 1) {
      const x = block + <usize>ctz(bits);
      if (running >= 0) {
        addPlaneRun(firstSums - running * fieldCount(2) * 8, left + start, y, x - start);
        offerSeeds(job, running, sample + start, sample + x);
      }
      running = get<i32>(ROW_REGIONS, x);
      start = x;
    }
  }
}
