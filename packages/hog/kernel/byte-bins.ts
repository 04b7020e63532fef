// The nearest bins of an 8-bit image's gradients, in integers and eight at a time. It takes the steps of
// `chooseNearestBins` in ./bins, and gives the same bins.
import { highPairs, lowPairs } from "@vl/core/kernel/vector";
import { Job } from "./layout";

/** More would have over four edges in a quadrant. */
export const MOST_BYTE_ORIENTATIONS: usize = 9;

/** −1 for each of eight gradients that is steeper than an edge, or is on it and has a bound of −1. */
function isSteeper(low: v128, high: v128, normal: v128, bounds: v128): v128 {
  const sides = i16x8.narrow_i32x4_s(i32x4.dot_i16x8_s(low, normal), i32x4.dot_i16x8_s(high, normal));
  return i16x8.gt_s(sides, bounds);
}

/** `normals` has an i16 pair for each of the four bin edges of the first quadrant. @apart */
export function chooseBinsOfPairs(job: Job, normals: usize): void {
  const n = <i16>job.orientations;
  const first = v128.load32_splat(normals);
  const second = v128.load32_splat(normals, 4);
  const third = v128.load32_splat(normals, 8);
  const fourth = v128.load32_splat(normals, 12);
  const end = job.binOffsets + job.width * 4;
  const binBytes = i32x4.splat(<i32>job.stripBinBytes);
  const halfTurn = i16x8.splat(n);
  const tieBound = i16x8.splat(n === 2 ? 0 : -1);
  const lowerBound = i16x8.splat(n === 1 ? i16.MIN_VALUE : 0);
  const zero = i16x8.splat(0);
  let at = job.binOffsets;
  do {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    // Narrowing saturates, which keeps the sign of a lane's upper half.
    const xSigns = i16x8.narrow_i32x4_s(i32x4.shl(low, 16), i32x4.shl(high, 16));
    const isLower = i16x8.lt_s(i16x8.narrow_i32x4_s(low, high), lowerBound);
    const isMirrored = i16x8.lt_s(v128.xor(xSigns, isLower), isLower);
    const lowFolded = i16x8.abs(low);
    const highFolded = i16x8.abs(high);
    const bounds = v128.and(isMirrored, tieBound);
    let count = isSteeper(lowFolded, highFolded, first, bounds);
    count = i16x8.add(count, isSteeper(lowFolded, highFolded, second, bounds));
    count = i16x8.add(count, isSteeper(lowFolded, highFolded, third, bounds));
    count = i16x8.add(count, isSteeper(lowFolded, highFolded, fourth, bounds));
    const signed = i16x8.sub(isMirrored, v128.xor(count, isMirrored));
    const bins = i16x8.add(signed, i16x8.add(v128.and(isMirrored, halfTurn), v128.and(isLower, halfTurn)));
    v128.store(at, i32x4.mul(lowPairs(bins, zero), binBytes));
    v128.store(at, i32x4.mul(highPairs(bins, zero), binBytes), 16);
    at += 32;
  } while (at < end);
}
