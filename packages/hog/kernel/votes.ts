// Shares each vote between the four nearest cells.
import { addTo } from "@vl/core/kernel/vector";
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

/** For the two cells after the corner at `at`: (up, down, up, down). */
function sumCorners(at: usize): v128 {
  return f32x4.add(
    i64x2.shuffle(v128.load(at), v128.load(at, 16), 1, 3),
    i64x2.shuffle(v128.load(at, 16), v128.load(at, 32), 0, 2),
  );
}

/** Adds the strip to the cell rows above and below it, and clears it. */
export function flushStrip(job: Job): void {
  const binBytes = job.cellBinBytes;
  const rowBytes = job.orientations * 2 * binBytes;
  for (let bin: usize = 0; bin <= job.period; bin++) {
    let corners = job.strip + bin * job.stripBinBytes;
    const above = cellRowAt(job, job.cornerRow) + (bin === job.period ? 0 : bin * binBytes);
    for (let at = above; at < above + binBytes; at += 16, corners += 64) {
      const first = sumCorners(corners);
      const second = sumCorners(corners + 32);
      addTo(at, f32x4.shuffle(first, second, 0, 2, 4, 6));
      addTo(at + rowBytes, f32x4.shuffle(first, second, 1, 3, 5, 7));
    }
  }
  memory.fill(job.strip, 0, (job.period + 1) * job.stripBinBytes);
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
        addTo(slot, f32x4.mul(shares, v128.load32_splat(votes + at)));
        addTo(slot + binBytes, f32x4.mul(shares, v128.load32_splat(nextVotes + at)));
        corner += 16;
        at += step;
      } while (at < end);
    } else {
      do {
        addTo(corner + load<u32>(offsets + at), f32x4.mul(shares, v128.load32_splat(votes + at)));
        corner += 16;
        at += step;
      } while (at < end);
    }
  }
}
