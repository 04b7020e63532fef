// Finds the samples of a difference of Gaussians that are strictly beyond all 26 neighbours.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { Octave } from "./octave";
import { refine, Search } from "./refine";

const KEYPOINT_BYTES: usize = 24;

/** For each column of a row: its own difference, and the extremes of the 8 others in its three rows and layers. */
function summariseColumns(search: Search, y: usize, centres: usize, highs: usize, lows: usize): void {
  const stride = search.octave.stride;
  const g0 = get<usize>(search.gaussians, 0) + y * stride;
  const g1 = get<usize>(search.gaussians, 1) + y * stride;
  const g2 = get<usize>(search.gaussians, 2) + y * stride;
  const g3 = get<usize>(search.gaussians, 3) + y * stride;
  const end = search.octave.width * 4;
  let at: usize = 0;
  do {
    const finer = f32x4.sub(v128.load(g1 + at), v128.load(g0 + at));
    const coarser = f32x4.sub(v128.load(g3 + at), v128.load(g2 + at));
    v128.store(centres + at, f32x4.sub(v128.load(g2 + at), v128.load(g1 + at)));
    let high = f32x4.pmax(finer, coarser);
    let low = f32x4.pmin(finer, coarser);
    for (let side = 0, near = at - stride; side < 2; side++, near = at + stride) {
      const second = v128.load(g1 + near);
      const third = v128.load(g2 + near);
      const a = f32x4.sub(second, v128.load(g0 + near));
      const b = f32x4.sub(third, second);
      const c = f32x4.sub(v128.load(g3 + near), third);
      high = f32x4.pmax(f32x4.pmax(high, a), f32x4.pmax(b, c));
      low = f32x4.pmin(f32x4.pmin(low, a), f32x4.pmin(b, c));
    }
    v128.store(highs + at, high);
    v128.store(lows + at, low);
    at += 16;
  } while (at < end);
}

/** A bit for each of four columns that is an extremum of at least `least` in size. */
function extremumBits(centres: usize, highs: usize, lows: usize, least: v128): u32 {
  const value = v128.load(centres);
  const left = v128.load(centres - 4);
  const right = v128.load(centres, 4);
  const high = f32x4.pmax(
    f32x4.pmax(v128.load(highs - 4), v128.load(highs, 4)),
    f32x4.pmax(v128.load(highs), f32x4.pmax(left, right)),
  );
  const low = f32x4.pmin(
    f32x4.pmin(v128.load(lows - 4), v128.load(lows, 4)),
    f32x4.pmin(v128.load(lows), f32x4.pmin(left, right)),
  );
  const isPeak = v128.and(f32x4.gt(value, high), f32x4.ge(value, least));
  return i32x4.bitmask(v128.or(isPeak, v128.and(f32x4.lt(value, low), f32x4.ge(f32x4.neg(value), least))));
}

/** Returns a list: its length as a double, then x, y and the level of each keypoint. */
export function detect(
  octave: Octave,
  gaussians: usize,
  level: f64,
  peakThreshold: f64,
  edgeLimit: f64,
): usize {
  const search = changetype<Search>(reserveArray<u8>(offsetof<Search>()));
  search.octave = octave;
  search.gaussians = gaussians;
  search.level = level;
  search.peakThreshold = peakThreshold;
  search.edgeLimit = edgeLimit;
  const centres = reserve(<f64>octave.stride);
  const highs = reserve(<f64>octave.stride);
  const lows = reserve(<f64>octave.stride);
  const least = f32x4.splat(<f32>(0.8 * peakThreshold));
  const list = beginList();
  ensureRoom(list, 8);
  let end = list + 8;
  for (let y: usize = 1; y + 1 < octave.height; y++) {
    summariseColumns(search, y, centres, highs, lows);
    for (let first: usize = 1; first + 1 < octave.width; first += 4) {
      for (
        let bits = extremumBits(centres + first * 4, highs + first * 4, lows + first * 4, least);
        bits;
        bits &= bits - 1
      ) {
        const x = first + ctz(bits);
        ensureRoom(end, KEYPOINT_BYTES);
        if (x + 1 < octave.width && refine(search, x, y, end)) end += KEYPOINT_BYTES;
      }
    }
  }
  set<f64>(list, 0, <f64>((end - list) / KEYPOINT_BYTES));
  return list;
}
