// The direction planes and their filtered rows.
import { bump, get, set } from "@vl/core/kernel/array";
import { extendRow, listOffsets, weighRows } from "@vl/core/kernel/convolve";
import { polarRow } from "@vl/core/kernel/gradient";
import { floatsToInts } from "@vl/core/kernel/vector";
import { Job, slotRow } from "./layout";

function shareDirections(job: Job, row: usize): void {
  const directions = job.directions;
  const lengths = job.lengths;
  const turns = job.turns;
  const pixelBytes = job.pixelBytes;
  const count = f32x4.splat(<f32>directions);
  const last = f32x4.splat(<f32>(directions - 1));
  // In place: the lengths become the next bin's share and the turns the bin, beside the bin's own share.
  const own = job.spareRow;
  for (let at: usize = 0; at < job.width * 4; at += 16) {
    const position = f32x4.mul(v128.load(turns + at), count);
    const bin = f32x4.pmin(f32x4.floor(position), last);
    const next = f32x4.mul(v128.load(lengths + at), f32x4.sub(position, bin));
    v128.store(own + at, f32x4.sub(v128.load(lengths + at), next));
    v128.store(lengths + at, next);
    v128.store(turns + at, floatsToInts(bin));
  }
  memory.fill(row, 0, job.width * pixelBytes);
  for (let x: usize = 0, pixel = row; x < job.width; x++, pixel += pixelBytes) {
    const bin = get<u32>(turns, x);
    set<f32>(pixel, bin, get<f32>(own, x));
    bump<f32>(pixel, select<usize>(0, bin + 1, bin + 1 === directions), get<f32>(lengths, x));
  }
}

/** The shares of the image row nearest to `wanted`. */
function planeRow(job: Job, wanted: i32): usize {
  const y = max(0, min(wanted, <i32>job.height - 1));
  const slot = <usize>y % job.ringRows;
  const row = slotRow(job, job.planeRing, slot);
  if (get<i32>(job.planeTags, slot) !== y) {
    set<i32>(job.planeTags, slot, y);
    polarRow(job.image, job.width * 4, job.width, job.height, y, job.lengths, job.turns);
    shareDirections(job, row);
  }
  return row;
}

function filterDown(job: Job, y: i32, taps: usize, target: usize): void {
  const count = job.binY * 2 - 1;
  for (let tap: usize = 0; tap < count; tap++)
    set<usize>(job.pointers, tap, planeRow(job, y + 1 - <i32>job.binY + <i32>tap));
  weighRows<f32>(target, job.width * job.pixelBytes, job.pointers, taps, count);
  extendRow<f32>(target, job.width, job.pixelBytes / 4, job.binX - 1);
}

/** The row that cells centred on image row `y` read, for the `cellRow`th row of cells. */
export function filteredRow(job: Job, y: i32, cellRow: usize): usize {
  if (!job.isShared) {
    const own = slotRow(job, job.filteredRing, cellRow);
    filterDown(job, y, job.tapsY + cellRow * (job.binY * 2 - 1) * 4, own);
    return own;
  }
  const slot = <usize>y % job.ringRows;
  const row = slotRow(job, job.filteredRing, slot);
  if (get<i32>(job.filteredTags, slot) !== y) {
    set<i32>(job.filteredTags, slot, y);
    const down = slotRow(job, job.spareRow, 0);
    filterDown(job, y, job.tapsY, down);
    listOffsets(job.pointers, job.binX * 2 - 1, down - (job.binX - 1) * job.pixelBytes, job.pixelBytes);
    weighRows<f32>(row, job.width * job.pixelBytes, job.pointers, job.tapsX, job.binX * 2 - 1);
  }
  return row;
}
