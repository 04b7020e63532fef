// Basins and joins in one or two dimensions.
import { reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { appendJoin, resolveBasins } from "./basins";
import { Join, levelAt, Search } from "./layout";
import { MaskTables, markLowerNeighbours, saddlesAmong64, tabulateMasks } from "./masks";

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

function collectJoins(job: Search, masks: usize, tables: MaskTables): void {
  const pixels = job.samples;
  const basinOf = job.basinOf;
  const saddles = tables.saddles;
  const others = tables.others;
  const offsets = tables.offsets;
  let end = beginList();
  job.joins = end;
  for (let block: usize = 0; block < pixels; block += 64) {
    ensureRoom(end, 64 * 3 * offsetof<Join>());
    for (let bits = saddlesAmong64(masks + block, saddles); bits; bits &= bits - 1) {
      const pixel = block + <usize>ctz(bits);
      let neighbours: u32 = get<u8>(others, get<u8>(masks, pixel));
      do {
        const beyond = get<i32>(basinOf, pixel + get<i32>(offsets, ctz(neighbours)));
        end = appendJoin(end, levelAt(job, pixel), get<i32>(basinOf, pixel), beyond);
        neighbours &= neighbours - 1;
      } while (neighbours);
    }
  }
  job.joinsEnd = end;
}

export function findPlaneBasins(job: Search): void {
  const masks = reserveArray<u8>(job.samples + 64);
  const tables = tabulateMasks(<i32>job.width, job.fullConnectivity);
  const height = job.samples / job.width;
  if (job.levels > 256) markLowerNeighbours<u16>(job.image, job.width, height, job.width, masks);
  else markLowerNeighbours<u8>(job.image, job.width, height, job.width, masks);
  memory.fill(masks + job.samples, 0, -job.samples & 63);
  job.basinCount = linkDownhill(masks, <i32>job.samples, tables.drain, job.basinOf);
  resolveBasins(job);
  collectJoins(job, masks, tables);
}
