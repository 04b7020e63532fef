// Finds a cluster's cheapest partner. A float32 lower bound rules out nearly all; the rest are measured exactly.
//
// For masses a and b with shares α = a / (a + b) and β = 1 − α, and distributions x and y over the labels,
//   loss ≥ 1.5 a β Σ (x − y)² / ((1 + α) x + (1 + β) y).
// This is KL(x ‖ m) ≥ 1.5 Σ (x − m)² / (x + 2 m) for each side, joined by Jensen's inequality. It agrees
// with the loss to the third order, and needs no logarithm.
import { get, set } from "@vl/core/kernel/array";
import { weightedNegentropy } from "./entropy";
import { Cluster, clusterAt, firstShare, Job, SHARE_FLOOR } from "./slots";

function exactLoss(job: Job, a: Cluster, b: Cluster): f64 {
  return max(
    0,
    a.negentropy + b.negentropy - weightedNegentropy(a.row, b.row, job.rowBytes, a.mass + b.mass),
  );
}

function term(x: v128, y: v128, weightX: v128, weightY: v128): v128 {
  const gap = f32x4.sub(x, y);
  return f32x4.div(f32x4.mul(gap, gap), f32x4.add(f32x4.mul(x, weightX), f32x4.mul(y, weightY)));
}

// What `screen` found, for the four slots of its group.
const BOUNDS: usize = memory.data(16, 16);

/** Goes down from the group of slots at `start` to the first with a bound within `limit`, or to the last. */
function screen(job: Job, slot: usize, start: i32, limit: f32): i32 {
  const groupBytes = job.labels * 16;
  const own = firstShare(job, slot);
  const ownEnd = own + groupBytes;
  const masses = job.masses;
  const mass = v128.load32_splat(masses + slot * 4);
  // Allowances for rounding the shares and their sum to float32, and for their floor.
  const factor = f32x4.splat(1.5 * max<f32>(0, 0.999 - <f32>job.labels * 2e-7));
  const margin = f32x4.splat(1e-10 + <f32>job.labels * 3 * SHARE_FLOOR);
  const limits = f32x4.splat(limit);
  const one = f32x4.splat(1);
  let group = start + 4;
  let others = firstShare(job, group);
  let bounds: v128;
  do {
    group -= 4;
    others -= groupBytes;
    const otherMass = v128.load(masses + group * 4);
    const beta = f32x4.div(otherMass, f32x4.add(mass, otherMass));
    const weightY = f32x4.add(one, beta);
    const weightX = f32x4.add(one, f32x4.sub(one, beta));
    let sum = f32x4.splat(0);
    let x = own;
    let y = others;
    do {
      sum = f32x4.add(sum, term(v128.load32_splat(x), v128.load(y), weightX, weightY));
      x += 16;
      y += 16;
    } while (x < ownEnd);
    bounds = f32x4.mul(f32x4.mul(mass, beta), f32x4.sub(f32x4.mul(sum, factor), margin));
  } while (!v128.any_true(f32x4.le(bounds, limits)) && group > 0);
  v128.store(BOUNDS, bounds);
  return group;
}

/** Sets the partner and loss of `slot`. Of equally cheap partners, the youngest wins. */
export function findPartner(job: Job, slot: usize): void {
  const cluster = clusterAt(job, slot);
  let least: f64 = Infinity;
  cluster.partner = -1;
  for (let group = (<i32>slot - 1) & ~3; group >= 0 && least > 0; group -= 4) {
    group = screen(job, slot, group, <f32>least);
    for (let other = min(group + 3, <i32>slot - 1); other >= group; other--) {
      // An empty slot has a bound of NaN, which fails this.
      if (!(get<f32>(BOUNDS, other - group) <= <f32>least)) continue;
      const loss = exactLoss(job, cluster, clusterAt(job, other));
      if (loss >= least) continue;
      least = loss;
      cluster.partner = clusterAt(job, other).node;
    }
  }
  set<f64>(job.losses, slot, least);
}
