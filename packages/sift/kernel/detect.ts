// Finds the samples of a difference of Gaussians that are strictly beyond all 26 neighbours.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { roundUp, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { gatherLayer, gatherRow, gaussianRow, Search } from "./around";
import { flagBytes, listCandidates, subtractRow } from "./candidates";
import { Level } from "./level";
import { refine } from "./refine";

const KEYPOINT_BYTES: usize = 40;

/** Whether a peak of its own layer is one among the finer and the coarser too. If so, `AROUND` is filled. */
function isBeyondOtherLayers(search: Search, x: usize, y: usize, height: v128, sign: v128): bool {
  // The sample's own row is the likeliest to hold a rival.
  for (let turn: usize = 0; turn < 6; turn++) {
    const rivals = gatherRow(search, (turn / 3) * 2, (turn + 1) % 3, x, y);
    if (i32x4.bitmask(f32x4.ge(v128.xor(rivals, sign), height)) & 7) return false;
  }
  gatherLayer(search, 1, x, y);
  return true;
}

/**
 * Searches the rows `from` up to `to`. Returns a list of doubles: its length, and then for each keypoint x, y,
 * level, contrast and the index of the sample at which it was found.
 */
export function detect(
  level: Level,
  gaussians: usize,
  taps: usize,
  radius: usize,
  index: f64,
  peakThreshold: f64,
  edgeLimit: f64,
  from: usize,
  to: usize,
): usize {
  const search = changetype<Search>(reserveArray<u8>(offsetof<Search>()));
  search.width = level.width;
  search.height = level.height;
  search.gaussians = gaussians;
  search.taps = taps;
  search.radius = radius;
  search.scratch = reserveArray<f32>(radius * 2 + 32);
  search.level = index;
  search.peakThreshold = peakThreshold;
  search.edgeLimit = edgeLimit;
  const width = level.width;
  const rowBytes = roundUp(width * 4, 64) + 128;
  const stride = rowBytes + roundUp(flagBytes(width), 64);
  const differences = reserve(<f64>stride * 3);
  const columns = reserveArray<u32>(width + 68);
  const least = f32x4.splat(<f32>(0.8 * peakThreshold));
  const list = beginList();
  ensureRoom(list, 8);
  let end = list + 8;
  const first = max<usize>(from, 1);
  for (let y = first; y < min(to, level.height - 1); y++) {
    for (let row = y > first ? y + 1 : y - 1; row <= y + 1; row++) {
      const target = differences + (row % 3) * stride;
      const before = differences + ((row + 2) % 3) * stride;
      subtractRow(
        gaussianRow(search, 1, row),
        gaussianRow(search, 2, row),
        width,
        before,
        least,
        target,
        target + rowBytes,
      );
    }
    const own = differences + (y % 3) * stride;
    const above = differences + ((y + 2) % 3) * stride;
    const below = differences + ((y + 1) % 3) * stride;
    const last = listCandidates(own + rowBytes, below + rowBytes, width, columns);
    for (let at = columns; at < last; at += 4) {
      const x = <usize>load<u32>(at);
      const value = load<f32>(own + x * 4);
      const isPeak = value > load<f32>(own + x * 4, 4);
      // With the sign turned for a pit, it is a peak too.
      const sign = i32x4.splat(i32(!isPeak) << 31);
      const height = v128.xor(f32x4.splat(value), sign);
      const rivals = f32x4.pmax(
        v128.xor(v128.load(above + x * 4 - 4), sign),
        v128.xor(v128.load(below + x * 4 - 4), sign),
      );
      const beside = i32x4.bitmask(f32x4.ge(v128.xor(v128.load(own + x * 4 - 4), sign), height)) & 5;
      if ((i32x4.bitmask(v128.or(f32x4.ge(rivals, height), f32x4.lt(height, least))) & 7) | beside) continue;
      if (x === 0 || x + 1 >= width || !isBeyondOtherLayers(search, x, y, height, sign)) continue;
      ensureRoom(end, KEYPOINT_BYTES);
      set<f64>(end, 4, <f64>y * <f64>width + <f64>x);
      if (refine(search, x, y, end)) end += KEYPOINT_BYTES;
    }
  }
  set<f64>(list, 0, <f64>((end - list) / KEYPOINT_BYTES));
  return list;
}
