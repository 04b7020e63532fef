// Basins and joins on three or more axes.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { appendJoin, resolveBasins } from "./basins";
import { nextRow } from "./grid";
import { Join, levelAt, Search } from "./layout";

const RECENT_BITS: u32 = 12;

function reserveRowOffsets(job: Search): usize {
  let most: usize = 1;
  for (let axis: usize = 1; axis < job.axes; axis++) most *= min<u32>(get<u32>(job.dims, axis), 3);
  return reserveArray<i32>(most);
}

/** Lists the offsets of the rows that touch the one at `position`, itself first, and returns how many. */
function listNearRows(job: Search, position: usize, offsets: usize): usize {
  let count: usize = 1;
  let stride = <i32>job.width;
  set<i32>(offsets, 0, 0);
  for (let axis: usize = 1; axis < job.axes; axis++) {
    const size = get<u32>(job.dims, axis);
    const coordinate = get<u32>(position, axis);
    const combined = job.fullConnectivity ? count : 1;
    for (let row: usize = 0; row < combined; row++) {
      if (coordinate > 0) set<i32>(offsets, count++, get<i32>(offsets, row) - stride);
      if (coordinate + 1 < size) set<i32>(offsets, count++, get<i32>(offsets, row) + stride);
    }
    stride *= size;
  }
  return count;
}

function rank<T>(image: usize, sample: usize): u64 {
  return ((<u64>get<T>(image, sample)) << 32) | <u64>sample;
}

/** Links each sample to its lowest neighbour, or gives it a new basin. */
function linkDownhill<T>(job: Search, offsets: usize): void {
  const image = job.image;
  const width = job.width;
  const position = reserveZeros<u32>(job.axes);
  let basins = 0;
  for (let start: usize = 0; start < job.samples; start += width) {
    const rows = listNearRows(job, position, offsets);
    const wideRows = job.fullConnectivity ? rows : 1;
    for (let x: usize = 0; x < width; x++) {
      const sample = start + x;
      const left = usize(x > 0);
      const right = usize(x + 1 < width);
      let lowest = u64.MAX_VALUE;
      for (let row: usize = 0; row < rows; row++) {
        const near = sample + get<i32>(offsets, row);
        lowest = min(lowest, rank<T>(image, near));
        if (row < wideRows)
          lowest = min(lowest, min(rank<T>(image, near - left), rank<T>(image, near + right)));
      }
      set<i32>(job.basinOf, sample, <usize>lowest === sample ? ~basins++ : <i32>lowest);
    }
    nextRow(job, position);
  }
  job.basinCount = basins;
}

/** Two basins share a whole wall of samples; a small table of recent joins drops most of the repeats. */
function appendUnlessKnown(end: usize, recent: usize, level: u32, a: i32, b: i32): usize {
  const first = min(a, b);
  const second = max(a, b);
  const slot =
    recent + (<u32>((first * 40503 + second) * 0x9e3779b1) >> (32 - RECENT_BITS)) * offsetof<Join>();
  const known = changetype<Join>(slot);
  if (known.first === <u32>~first && known.second === <u32>~second && known.level <= level) return end;
  appendJoin(slot, level, first, second);
  ensureRoom(end, offsetof<Join>());
  return appendJoin(end, level, first, second);
}

function collectJoins(job: Search, offsets: usize): void {
  const width = job.width;
  const basinOf = job.basinOf;
  const position = reserveZeros<u32>(job.axes);
  const recent = reserveZeros<u8>(offsetof<Join>() << RECENT_BITS);
  let end = beginList();
  job.joins = end;
  for (let start: usize = 0; start < job.samples; start += width) {
    const rows = listNearRows(job, position, offsets);
    for (let row: usize = 0; row < rows; row++) {
      const reach = i32(job.fullConnectivity || row === 0);
      for (let dx = -reach; dx <= reach; dx++) {
        const offset = get<i32>(offsets, row) + dx;
        // Each pair is seen once, from its later sample.
        if (offset >= 0) continue;
        for (let sample = start + usize(dx < 0); sample < start + width - usize(dx > 0); sample++) {
          const here = get<i32>(basinOf, sample);
          const there = get<i32>(basinOf, sample + offset);
          if (here === there) continue;
          const level = max(levelAt(job, sample), levelAt(job, sample + offset));
          end = appendUnlessKnown(end, recent, level, here, there);
        }
      }
    }
    nextRow(job, position);
  }
  job.joinsEnd = end;
}

export function findVolumeBasins(job: Search): void {
  const offsets = reserveRowOffsets(job);
  if (job.levels > 256) linkDownhill<u16>(job, offsets);
  else linkDownhill<u8>(job, offsets);
  resolveBasins(job);
  collectJoins(job, offsets);
}
