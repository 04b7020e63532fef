// Which matches share a point, and which move as a neighbour does.
import { release, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { coordinate, Job } from "./job";

/** Cells per unit, of which the points span about two. */
const POOL_GRID: f64 = 4;
const SUPPORT_GRID: f64 = 8;
const LEAST_POINT_GRID: f64 = 200;

function cellOf(job: Job, match: usize, side: usize, grid: f64): u32 {
  return (
    <u32>(<i32>floor(coordinate(job, match, side * 2) * grid)) * 0x2c1b3c6d +
    <u32>(<i32>floor(coordinate(job, match, side * 2 + 1) * grid))
  );
}

/** The first match with this key, in a table of 2^`bits` pairs of u32: a match plus 1, and its key. */
function firstWith(table: usize, bits: u32, key: u32, match: usize): u32 {
  let slot = (key * 0x9e3779b1) >> (32 - bits);
  while (get<u32>(table, slot * 2) && get<u32>(table, slot * 2 + 1) !== key)
    slot = (slot + 1) & ((1 << bits) - 1);
  if (!get<u32>(table, slot * 2)) set<u64>(table, slot, ((<u64>key) << 32) | <u64>(match + 1));
  return get<u32>(table, slot * 2) - 1;
}

/**
 * Fills `job.ids`. Lists in `pool` the matches that go from one cell to another together with some other match, as
 * right ones more often do, and returns how many there are.
 */
export function findNeighbours(job: Job, pool: usize): usize {
  const bits = 33 - clz(<u32>job.count);
  const table = reserveArray<u64>(1 << bits);
  const grid = max(LEAST_POINT_GRID, 2 / job.threshold);
  for (let side: usize = 0; side < 3; side++) {
    memory.fill(table, 0, 8 << bits);
    for (let match: usize = 0; match < job.count; match++) {
      const key = side < 2 ? cellOf(job, match, side, grid) : cellOf(job, match, 1, SUPPORT_GRID);
      set<u32>(
        job.ids,
        side < 2 ? match * 2 + side : job.count * 2 + match,
        firstWith(table, bits, key, match),
      );
    }
  }
  memory.fill(table, 0, 8 << bits);
  memory.fill(pool, 0, job.count * 4);
  for (let match: usize = 0; match < job.count; match++) {
    const mate = firstWith(
      table,
      bits,
      cellOf(job, match, 0, POOL_GRID) * 0x297a2d39 + cellOf(job, match, 1, POOL_GRID),
      match,
    );
    if (
      get<u32>(job.ids, match * 2) === get<u32>(job.ids, mate * 2) ||
      get<u32>(job.ids, match * 2 + 1) === get<u32>(job.ids, mate * 2 + 1)
    )
      continue;
    set<u32>(pool, match, 1);
    set<u32>(pool, mate, 1);
  }
  let count: usize = 0;
  for (let match: usize = 0; match < job.count; match++)
    if (get<u32>(pool, match)) set<u32>(pool, count++, match);
  release(table);
  return count;
}
