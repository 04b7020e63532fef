// The live clusters, oldest first. A merge empties two slots and appends one.
import { get, set } from "@vl/core/kernel/array";
import { weightedNegentropy } from "./entropy";

// Floors that keep the float32 screen clear of 0 / 0 and of denormals.
export const SHARE_FLOOR: f32 = 1e-12;
const MASS_FLOOR: f32 = 1e-18;

@unmanaged
export class Cluster {
  mass: f64;
  negentropy: f64;
  /** Its row of joint probabilities: f64, padded to an even number. */
  row: usize;
  /** Its node in the tree, or -1 once it has been merged. */
  node: i32;
  /** The node of its cheapest partner among older clusters, which may have been merged since. */
  partner: i32;
}

@unmanaged
export class Job {
  labels: usize;
  rowBytes: usize;
  /** A row of zeros. */
  zeros: usize;
  /** i32 and f64 per node: its parent, and what making it lost. */
  parents: usize;
  mergeLosses: usize;
  /** u32 per node: its slot. */
  slotOf: usize;
  nextNode: i32;
  used: usize;
  live: usize;
  /** Per slot: its `Cluster`; its f64 loss with its partner; its f32 mass, NaN if empty. */
  clusters: usize;
  losses: usize;
  masses: usize;
  /** Each slot's distribution over the labels: f32 [group of 4 slots][label][slot]. */
  shares: usize;
}

export function clusterAt(job: Job, slot: usize): Cluster {
  return changetype<Cluster>(job.clusters + slot * 32);
}

export function firstShare(job: Job, slot: usize): usize {
  return job.shares + (slot >> 2) * job.labels * 16 + (slot & 3) * 4;
}

export function appendCluster(job: Job, row: usize, node: i32): usize {
  const slot = job.used++;
  job.live++;
  let mass: f64 = 0;
  for (let label: usize = 0; label < job.labels; label++) mass += get<f64>(row, label);
  const cluster = clusterAt(job, slot);
  cluster.mass = mass;
  cluster.negentropy = weightedNegentropy(row, job.zeros, job.rowBytes, mass);
  cluster.row = row;
  cluster.node = node;
  set<u32>(job.slotOf, node, slot);
  set<f32>(job.masses, slot, max(<f32>mass, MASS_FLOOR));
  const shares = firstShare(job, slot);
  for (let label: usize = 0; label < job.labels; label++) {
    store<f32>(shares + label * 16, max(mass > 0 ? <f32>(get<f64>(row, label) / mass) : 0, SHARE_FLOOR));
  }
  return slot;
}

export function emptySlot(job: Job, slot: usize): void {
  clusterAt(job, slot).node = -1;
  set<f64>(job.losses, slot, Infinity);
  set<f32>(job.masses, slot, NaN);
  job.live--;
}

/** Closes the gaps, keeping the order. */
export function compact(job: Job): void {
  let to: usize = 0;
  for (let from: usize = 0; from < job.used; from++) {
    const cluster = clusterAt(job, from);
    if (cluster.node < 0) continue;
    set<u32>(job.slotOf, cluster.node, to);
    memory.copy(changetype<usize>(clusterAt(job, to)), changetype<usize>(cluster), offsetof<Cluster>());
    set<f64>(job.losses, to, get<f64>(job.losses, from));
    set<f32>(job.masses, to, get<f32>(job.masses, from));
    const source = firstShare(job, from);
    const target = firstShare(job, to++);
    for (let at: usize = 0; at < job.labels * 16; at += 16) store<f32>(target + at, load<f32>(source + at));
  }
  job.used = to;
}
