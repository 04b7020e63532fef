// Dense SIFT, one row of the grid at a time; `layout` has the memory.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, roundUp, set } from "@vl/core/kernel/array";
import { BLOCK_BYTES } from "@vl/core/kernel/convolve";
import { finishDescriptor } from "@vl/core/kernel/descriptor";
import { addProduct, sumFloatLanes } from "@vl/core/kernel/vector";
import { Job } from "./layout";
import { filteredRow } from "./rows";

export { blurPlane } from "./smooth";

function reserveTags(count: usize): usize {
  const tags = reserveArray<i32>(count);
  memory.fill(tags, 0xff, count * 4);
  return tags;
}

export function begin(
  image: usize,
  width: usize,
  height: usize,
  cellsX: usize,
  cellsY: usize,
  directions: usize,
  binX: usize,
  binY: usize,
  tapsX: usize,
  tapsY: usize,
  cellTaps: usize,
  isShared: bool,
): Job {
  const job = changetype<Job>(reserveArray<u8>(offsetof<Job>()));
  job.image = image;
  job.width = width;
  job.height = height;
  job.cellsX = cellsX;
  job.cellsY = cellsY;
  job.directions = directions;
  job.binX = binX;
  job.binY = binY;
  job.tapsX = tapsX;
  job.tapsY = tapsY;
  job.cellTaps = cellTaps;
  job.isShared = isShared;
  job.tapCount = isShared ? 1 : binX * 2 - 1;
  job.pixelBytes = roundUp(directions, 8) * 4;
  job.ringRows = min(height, (cellsY + 1) * binY);
  const rowBytes = <f64>(width + binX * 2) * <f64>job.pixelBytes + <f64>BLOCK_BYTES;
  job.spareRow = reserve(rowBytes);
  job.rowBytes = <usize>rowBytes;
  job.planeRing = reserve(rowBytes * <f64>job.ringRows);
  job.filteredRing = reserve(rowBytes * <f64>(isShared ? job.ringRows : cellsY));
  job.planeTags = reserveTags(job.ringRows);
  job.filteredTags = reserveTags(job.ringRows);
  job.lengths = reserveArray<f32>(width);
  job.turns = reserveArray<f32>(width);
  job.pointers = reserveArray<usize>(max(binX, binY) * 2);
  job.cellRows = reserveArray<usize>(cellsY);
  job.histogramBytes = (roundUp(cellsX * cellsY * directions, 16) + 16) * 4;
  job.histograms = reserveZeros<u8>(job.histogramBytes * 4);
  return job;
}

/**
 * The histograms of four descriptors, the others `second`, `third` and `fourth` bytes along the rows from
 * the first. Each store of eight directions may spill padding zeros, which the next overwrites.
 */
function sumCells(job: Job, first: usize, second: usize, third: usize, fourth: usize): void {
  const pixelBytes = job.pixelBytes;
  const apart = job.histogramBytes;
  const tapBytes = job.tapCount * 4;
  let taps = job.cellTaps;
  let target = job.histograms;
  for (let cellRow: usize = 0; cellRow < job.cellsY; cellRow++) {
    let cell = get<usize>(job.cellRows, cellRow) + first - (job.tapCount >> 1) * pixelBytes;
    for (let column: usize = 0; column < job.cellsX; column++) {
      let part: usize = 0;
      do {
        let a0 = f32x4.splat(0);
        let a1 = a0;
        let b0 = a0;
        let b1 = a0;
        let c0 = a0;
        let c1 = a0;
        let d0 = a0;
        let d1 = a0;
        let pixel = cell + part;
        let tapAt = taps;
        do {
          const tap = v128.load32_splat(tapAt);
          a0 = addProduct<f32>(a0, tap, v128.load(pixel));
          a1 = addProduct<f32>(a1, tap, v128.load(pixel + 16));
          b0 = addProduct<f32>(b0, tap, v128.load(pixel + second));
          b1 = addProduct<f32>(b1, tap, v128.load(pixel + second + 16));
          c0 = addProduct<f32>(c0, tap, v128.load(pixel + third));
          c1 = addProduct<f32>(c1, tap, v128.load(pixel + third + 16));
          d0 = addProduct<f32>(d0, tap, v128.load(pixel + fourth));
          d1 = addProduct<f32>(d1, tap, v128.load(pixel + fourth + 16));
          pixel += pixelBytes;
          tapAt += 4;
        } while (tapAt < taps + tapBytes);
        const to = target + part;
        v128.store(to, a0);
        v128.store(to, a1, 16);
        v128.store(to + apart, b0);
        v128.store(to + apart, b1, 16);
        v128.store(to + apart * 2, c0);
        v128.store(to + apart * 2, c1, 16);
        v128.store(to + apart * 3, d0);
        v128.store(to + apart * 3, d1, 16);
        part += 32;
      } while (part < pixelBytes);
      cell += job.binX * pixelBytes;
      taps += tapBytes;
      target += job.directions * 4;
    }
  }
}

function sumOf(histogram: usize, count: usize): f32 {
  let sum = f32x4.splat(0);
  let at = histogram;
  do {
    sum = f32x4.add(
      sum,
      f32x4.add(f32x4.add(v128.load(at), v128.load(at, 16)), f32x4.add(v128.load(at, 32), v128.load(at, 48))),
    );
    at += 64;
  } while (at < histogram + count * 4);
  return sumFloatLanes(sum);
}

/** Describes `count` origins from (`left`, `top`), `step` apart. `descriptors` needs 64 bytes to spare. */
export function describeRow(
  job: Job,
  left: usize,
  top: usize,
  step: usize,
  count: usize,
  isRoot: bool,
  asBytes: bool,
  descriptors: usize,
  norms: usize,
): void {
  for (let cellRow: usize = 0; cellRow < job.cellsY; cellRow++) {
    set<usize>(job.cellRows, cellRow, filteredRow(job, <i32>(top + cellRow * job.binY), cellRow));
  }
  const length = job.cellsX * job.cellsY * job.directions;
  const area = <f32>((job.cellsX - 1) * job.binX + 1) * <f32>((job.cellsY - 1) * job.binY + 1);
  const stepBytes = step * job.pixelBytes;
  for (let index: usize = 0; index < count; index++) {
    if (index % 4 === 0) {
      const more = count - 1 - index;
      sumCells(
        job,
        left * job.pixelBytes + index * stepBytes,
        min(more, 1) * stepBytes,
        min(more, 2) * stepBytes,
        min(more, 3) * stepBytes,
      );
    }
    const histogram = job.histograms + (index % 4) * job.histogramBytes;
    set<f32>(norms, index, sumOf(histogram, length) / area);
    finishDescriptor(histogram, length, 0, isRoot, asBytes, descriptors + index * length * (asBytes ? 1 : 4));
  }
}
