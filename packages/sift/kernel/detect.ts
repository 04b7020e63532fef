// Finds the samples of a difference of Gaussians that are strictly beyond all 26 neighbours.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { roundUp, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { magnitudes } from "@vl/core/kernel/vector";
import { gatherLayer, gatherRow, gaussianRow, Search } from "./around";
import { Level } from "./level";
import { refine } from "./refine";

const KEYPOINT_BYTES: usize = 32;

function subtractRow(search: Search, y: usize, target: usize): void {
  const finer = gaussianRow(search, 1, y);
  const coarser = gaussianRow(search, 2, y);
  const end = search.width * 4;
  let at: usize = 0;
  do {
    v128.store(target + at, f32x4.sub(v128.load(coarser + at), v128.load(finer + at)));
    v128.store(target + at, f32x4.sub(v128.load(coarser + at, 16), v128.load(finer + at, 16)), 16);
    at += 32;
  } while (at < end);
}

/** A bit for each of four samples, from the second at these addresses on, that is beyond the 4 beside it. */
function planarBits(above: usize, own: usize, below: usize, least: v128): u32 {
  const value = v128.load(own, 4);
  const left = v128.load(own);
  const right = v128.load(own, 8);
  const up = v128.load(above, 4);
  const down = v128.load(below, 4);
  const high = f32x4.pmax(f32x4.pmax(left, right), f32x4.pmax(up, down));
  const low = f32x4.pmin(f32x4.pmin(left, right), f32x4.pmin(up, down));
  const isBeyond = v128.or(f32x4.gt(value, high), f32x4.lt(value, low));
  return i32x4.bitmask(v128.and(isBeyond, f32x4.ge(magnitudes(value), least)));
}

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

/** Lists the columns of a row that may hold an extremum as u32, and returns where the list ends. */
function listCandidates(
  above: usize,
  own: usize,
  below: usize,
  width: usize,
  least: v128,
  columns: usize,
): usize {
  let end = columns;
  let x: usize = 1;
  do {
    const at = (x - 1) * 4;
    const low = f32x4.pmax(magnitudes(v128.load(own + at, 4)), magnitudes(v128.load(own + at, 20)));
    const high = f32x4.pmax(magnitudes(v128.load(own + at, 36)), magnitudes(v128.load(own + at, 52)));
    x += 16;
    if (i32x4.all_true(v128.and(f32x4.lt(low, least), f32x4.lt(high, least)))) continue;
    let bits = planarBits(above + at, own + at, below + at, least);
    bits |= planarBits(above + at + 16, own + at + 16, below + at + 16, least) << 4;
    bits |= planarBits(above + at + 32, own + at + 32, below + at + 32, least) << 8;
    bits |= planarBits(above + at + 48, own + at + 48, below + at + 48, least) << 12;
    // The first is written whether or not it exists, which spares a branch that is hard to predict.
    do {
      store<u32>(end, x - 16 + ctz(bits));
      end += usize(bits !== 0) * 4;
      bits &= bits - 1;
    } while (bits);
  } while (x + 1 < width);
  return end;
}

/** Searches the rows `from` up to `to`. Returns a list: its length as a double, then x, y, level and contrast of each keypoint. */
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
  const stride = roundUp(level.width * 4, 64) + 128;
  const differences = reserve(<f64>stride * 4);
  const columns = differences + stride * 3;
  const least = f32x4.splat(<f32>(0.8 * peakThreshold));
  const list = beginList();
  ensureRoom(list, 8);
  let end = list + 8;
  const first = max<usize>(from, 1);
  for (let y = first; y < min(to, level.height - 1); y++) {
    for (let row = y > first ? y + 1 : y - 1; row <= y + 1; row++)
      subtractRow(search, row, differences + (row % 3) * stride);
    const own = differences + (y % 3) * stride;
    const above = differences + ((y + 2) % 3) * stride;
    const below = differences + ((y + 1) % 3) * stride;
    const last = listCandidates(above, own, below, level.width, least, columns);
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
      if (i32x4.bitmask(v128.or(f32x4.ge(rivals, height), f32x4.lt(height, least))) & 7) continue;
      if (x + 1 >= level.width || !isBeyondOtherLayers(search, x, y, height, sign)) continue;
      ensureRoom(end, KEYPOINT_BYTES);
      if (refine(search, x, y, end)) end += KEYPOINT_BYTES;
    }
  }
  set<f64>(list, 0, <f64>((end - list) / KEYPOINT_BYTES));
  return list;
}
