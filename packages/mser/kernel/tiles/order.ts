// Tiles give the regions of a level in no useful order, so their results are sorted by level and seed.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { bump, countsToStarts, get, set } from "@vl/core/kernel/array";
import { Region, regionAt, Search } from "../layout";
import { fieldCount, PARENT_FIELD, resultIndex } from "../moments";

const SEED_BYTES: usize = 4;

function digitOf(job: Search, result: usize, digit: usize): usize {
  const region = changetype<usize>(regionAt(job.regions, resultIndex(job, result)));
  return load<u8>(
    region + (digit < SEED_BYTES ? offsetof<Region>("seed") + digit : offsetof<Region>("level")),
  );
}

export function sortResults(job: Search): void {
  const count = job.regionCount;
  const cursors = reserveArray<u32>(256);
  let order = reserveArray<u32>(count);
  let spare = reserveArray<u32>(count);
  for (let result: usize = 0; result < count; result++) set<u32>(order, result, <u32>result);
  for (let digit: usize = 0; digit <= SEED_BYTES; digit++) {
    memory.fill(cursors, 0, 256 * 4);
    for (let result: usize = 0; result < count; result++) bump<u32>(cursors, digitOf(job, result, digit), 1);
    countsToStarts(cursors, 256, 0);
    for (let place: usize = 0; place < count; place++) {
      const result = get<u32>(order, place);
      set<u32>(spare, bump<u32>(cursors, digitOf(job, result, digit), 1), result);
    }
    const sorted = spare;
    spare = order;
    order = sorted;
  }
  const placeOf = spare;
  for (let place: usize = 0; place < count; place++) set<u32>(placeOf, get<u32>(order, place), <u32>place);
  const bytes = fieldCount(2) * 8;
  const results = reserve(<f64>count * <f64>bytes);
  for (let place: usize = 0; place < count; place++) {
    const from = job.results + get<u32>(order, place) * bytes;
    const to = results + place * bytes;
    for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, v128.load(from + at));
    const parent = get<f64>(to, PARENT_FIELD);
    if (parent >= 0) set<f64>(to, PARENT_FIELD, get<u32>(placeOf, <usize>parent));
  }
  job.results = results;
}
