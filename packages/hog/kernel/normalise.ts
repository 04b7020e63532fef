// From cell histograms to features, four cells at a time.
import { reserve } from "@vl/core/kernel/arena";
import { cellRowAt, Job } from "./layout";

const ENERGY_FLOOR: f32 = 1e-4;
const CLIP: f32 = 0.2;

/** The energies of `rows` rows of cells and of those around them. The grid's edge cells repeat once on every side. @apart */
function measureEnergies(job: Job, rowBytes: usize, rows: usize): usize {
  const energies = reserve(<f64>(rows + 2) * <f64>rowBytes);
  const binBytes = job.cellBinBytes;
  const halfTurn = job.orientations * binBytes;
  for (let y: usize = 0; y < rows + 2; y++) {
    const row = energies + y * rowBytes;
    const cells = cellRowAt(job, min(max<usize>(1, job.firstCellRow + y), job.cellsDown));
    for (let x: usize = 0; x < binBytes; x += 16) {
      let energy = f32x4.splat(0);
      for (let at = cells + x; at < cells + halfTurn; at += binBytes) {
        const undirected = f32x4.add(v128.load(at), v128.load(at + halfTurn));
        energy = f32x4.add(energy, f32x4.mul(undirected, undirected));
      }
      v128.store(row + x, energy, 4);
    }
    store<f32>(row + binBytes, 0, 4);
    store<f32>(row, load<f32>(row, 4));
    store<f32>(row + job.cellsAcross * 4, load<f32>(row + job.cellsAcross * 4), 4);
  }
  return energies;
}

/** The factor of the 2×2 block whose first energy is at `at`. */
function blockFactor(at: usize, rowBytes: usize): v128 {
  const upper = f32x4.add(v128.load(at), v128.load(at, 4));
  const lower = f32x4.add(v128.load(at + rowBytes), v128.load(at + rowBytes, 4));
  return f32x4.div(f32x4.splat(1), f32x4.sqrt(f32x4.add(f32x4.add(upper, lower), f32x4.splat(ENERGY_FLOOR))));
}

function clipped(sum: v128, factor: v128, clip: v128): v128 {
  return f32x4.pmin(f32x4.mul(sum, factor), clip);
}

function halfSum(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.mul(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)), f32x4.splat(0.5));
}

function writeCells(
  job: Job,
  isUoctti: bool,
  cells: usize,
  energy: usize,
  energyBytes: usize,
  output: usize,
  plane: usize,
): void {
  const n = job.orientations;
  const binBytes = job.cellBinBytes;
  // Transposing swaps the up-right and down-left blocks.
  const f0 = blockFactor(energy, energyBytes);
  const f1 = blockFactor(energy + (job.transposed ? energyBytes : 4), energyBytes);
  const f2 = blockFactor(energy + (job.transposed ? 4 : energyBytes), energyBytes);
  const f3 = blockFactor(energy + energyBytes + 4, energyBytes);
  const clip = f32x4.splat(CLIP);
  const group = n * plane;
  let t0 = f32x4.splat(0);
  let t1 = t0;
  let t2 = t0;
  let t3 = t0;
  let from = cells;
  let to = output;
  do {
    const a = v128.load(from);
    const b = v128.load(from + n * binBytes);
    const undirected = f32x4.add(a, b);
    const u0 = clipped(undirected, f0, clip);
    const u1 = clipped(undirected, f1, clip);
    const u2 = clipped(undirected, f2, clip);
    const u3 = clipped(undirected, f3, clip);
    if (isUoctti) {
      v128.store(
        to,
        halfSum(clipped(a, f0, clip), clipped(a, f1, clip), clipped(a, f2, clip), clipped(a, f3, clip)),
      );
      v128.store(
        to + group,
        halfSum(clipped(b, f0, clip), clipped(b, f1, clip), clipped(b, f2, clip), clipped(b, f3, clip)),
      );
      v128.store(to + group * 2, halfSum(u0, u1, u2, u3));
      t0 = f32x4.add(t0, u0);
      t1 = f32x4.add(t1, u1);
      t2 = f32x4.add(t2, u2);
      t3 = f32x4.add(t3, u3);
    } else {
      v128.store(to, u0);
      v128.store(to + group, u1);
      v128.store(to + group * 2, u2);
      v128.store(to + group * 3, u3);
    }
    from += binBytes;
    to += plane;
  } while (to < output + group);
  if (!isUoctti) return;
  const texture = output + group * 3;
  const scale = f32x4.splat(1 / sqrt<f32>(18));
  v128.store(texture, f32x4.mul(t0, scale));
  v128.store(texture + plane, f32x4.mul(t1, scale));
  v128.store(texture + plane * 2, f32x4.mul(t2, scale));
  v128.store(texture + plane * 3, f32x4.mul(t3, scale));
}

/** Returns the features of the window's first `rows` rows, [component][y][x]. */
export function normalise(job: Job, isUoctti: bool, dimension: usize, rows: usize): usize {
  const energyBytes = job.cellBinBytes + 16;
  const energies = measureEnergies(job, energyBytes, rows);
  const rowBytes = job.cellsAcross * 4;
  const plane = rowBytes * rows;
  // Some planes are written apart and then closed up: a row shorter than a vector spills over, and planes a
  // multiple of 4 KiB apart would evict each other from the cache.
  const spacedPlane = rowBytes < 16 || plane % 1024 === 0 ? plane + 64 : plane;
  const features = reserve(<f64>dimension * <f64>spacedPlane);
  const lastVector = max<usize>(rowBytes, 16) - 16;
  for (let y: usize = 0; y < rows; y++) {
    for (let next: usize = 0; next < rowBytes; next += 16) {
      const x = min(next, lastVector);
      const energy = energies + y * energyBytes + x;
      writeCells(
        job,
        isUoctti,
        cellRowAt(job, job.firstCellRow + y + 1) + x,
        energy,
        energyBytes,
        features + y * rowBytes + x,
        spacedPlane,
      );
    }
  }
  for (let component: usize = 1; component < dimension && spacedPlane > plane; component++) {
    memory.copy(features + component * plane, features + component * spacedPlane, plane);
  }
  return features;
}
