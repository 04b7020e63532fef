// Shares each vote between the four nearest cells.
import { addProduct, addTo } from "@vl/core/kernel/vector";
import { cellRowAt, Job } from "./layout";

/** The corner that a pixel votes at: corner c lies between the centres of cells c − 1 and c. */
function cornerOf(pixel: usize, cellSize: usize): usize {
  return (pixel + (cellSize + 1) / 2) / cellSize;
}

/** The share of the cell after the corner. */
function laterShare(pixel: usize, cellSize: usize): f32 {
  return <f32>((<f64>pixel + 0.5) / <f64>cellSize + 0.5 - <f64>cornerOf(pixel, cellSize));
}

export function tabulateColumnShares(job: Job): void {
  for (let x: usize = 0; x < job.cellSize; x++) {
    const right = laterShare(x, job.cellSize);
    v128.store(job.columnShares + x * 16, f32x4(1 - right, 1 - right, right, right));
  }
}

/** For the two cells between three corners: (up, down, up, down). */
function sumCorners(left: v128, middle: v128, right: v128): v128 {
  return f32x4.add(i64x2.shuffle(left, middle, 1, 3), i64x2.shuffle(middle, right, 0, 2));
}

/** @apart */
function flushBin(corners: usize, above: usize, below: usize, bytes: usize): void {
  let from = corners;
  let at: usize = 0;
  let left = v128.load(from);
  do {
    const middle = v128.load(from, 32);
    const right = v128.load(from, 64);
    const first = sumCorners(left, v128.load(from, 16), middle);
    const second = sumCorners(middle, v128.load(from, 48), right);
    addTo(above + at, f32x4.shuffle(first, second, 0, 2, 4, 6));
    addTo(below + at, f32x4.shuffle(first, second, 1, 3, 5, 7));
    left = right;
    from += 64;
    at += 16;
  } while (at < bytes);
}

/** Adds the strip to the cell rows above and below it, and clears it. */
export function flushStrip(job: Job): void {
  const above = cellRowAt(job, job.cornerRow);
  const below = cellRowAt(job, job.cornerRow + 1);
  for (let bin: usize = 0; bin <= job.period; bin++) {
    const at = bin === job.period ? 0 : bin * job.cellBinBytes;
    flushBin(job.strip + bin * job.stripBinBytes, above + at, below + at, job.cellBinBytes);
  }
  memory.fill(job.strip, 0, (job.period + 1) * job.stripBinBytes);
}

/** The default, for which the kernel's steps are constants. */
const USUAL_CELL_SIZE: usize = 8;
const USUAL_STEP: usize = USUAL_CELL_SIZE * 4;

function addVote(slot: usize, shares: v128, vote: usize): void {
  addTo(slot, f32x4.mul(shares, v128.load32_splat(vote)));
}

/** Casts one position's votes in four cells. The offsets stand in the loads, where they cost nothing. */
function castFourUsual(corner: usize, offsets: usize, votes: usize, shares: v128): void {
  const a = corner + load<u32>(offsets);
  const b = corner + load<u32>(offsets, USUAL_STEP);
  const c = corner + load<u32>(offsets, USUAL_STEP * 2);
  const d = corner + load<u32>(offsets, USUAL_STEP * 3);
  v128.store(a, addProduct<f32>(v128.load(a), shares, v128.load32_splat(votes)));
  v128.store(b, addProduct<f32>(v128.load(b, 16), shares, v128.load32_splat(votes, USUAL_STEP)), 16);
  v128.store(c, addProduct<f32>(v128.load(c, 32), shares, v128.load32_splat(votes, USUAL_STEP * 2)), 32);
  v128.store(d, addProduct<f32>(v128.load(d, 48), shares, v128.load32_splat(votes, USUAL_STEP * 3)), 48);
}

/** Casts the votes of row `y`. Consecutive votes go to different cells, so that none waits for another. */
export function castVotes(job: Job, y: usize): void {
  const cellSize = job.cellSize;
  if (cornerOf(y, cellSize) !== job.cornerRow) {
    flushStrip(job);
    job.cornerRow = cornerOf(y, cellSize);
  }
  const down = laterShare(y, cellSize);
  const rowShares = f32x4(1 - down, down, 1 - down, down);
  const offsets = job.binOffsets;
  const votes = job.votes;
  const nextVotes = job.nextVotes;
  const binBytes = job.stripBinBytes;
  const end = job.width * 4;
  const step = cellSize * 4;
  for (let x: usize = 0; x < cellSize; x++) {
    const shares = f32x4.mul(rowShares, v128.load(job.columnShares + x * 16));
    let corner = job.strip + (x >= cellSize >> 1 ? 16 : 0);
    let at = x * 4;
    if (job.bilinear) {
      do {
        const slot = corner + load<u32>(offsets + at);
        addVote(slot, shares, votes + at);
        addVote(slot + binBytes, shares, nextVotes + at);
        corner += 16;
        at += step;
      } while (at < end);
      continue;
    }
    if (cellSize === USUAL_CELL_SIZE) {
      for (; at + USUAL_STEP * 3 < end; at += USUAL_STEP * 4, corner += 64)
        inline.always(castFourUsual(corner, offsets + at, votes + at, shares));
    }
    for (; at < end; at += step, corner += 16) addVote(corner + load<u32>(offsets + at), shares, votes + at);
  }
}
