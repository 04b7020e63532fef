// Greedy merging in O(n × labels) memory; `slots` has the layout.
//
// Each pair belongs to its younger cluster, which remembers only its cheapest partner. So a new cluster
// needs one scan and disturbs nobody. When a partner is merged away, the remembered loss is still a lower
// bound, and the cluster is scanned again only if that bound comes to be the least. The first clusters come
// heaviest first: light ones are everybody's cheapest partner, and this way nobody else points at them.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, roundUp, set } from "@vl/core/kernel/array";
import { findPartner } from "./scan";
import { appendCluster, clusterAt, compact, emptySlot, Job } from "./slots";

/** How many empty slots may lie among `live` clusters before they are closed up. */
function mostGaps(live: usize): usize {
  return live / 16 + 8;
}

/** `rows` are the first clusters, and `nodes` their i32 nodes. `parents` has -1 for every unmerged node. */
export function begin(
  rows: usize,
  count: usize,
  labels: usize,
  nodes: usize,
  nextNode: i32,
  parents: usize,
  mergeLosses: usize,
): Job {
  const job = changetype<Job>(reserveZeros<u8>(offsetof<Job>()));
  const slots = roundUp(count + mostGaps(count) + 4, 4);
  job.labels = labels;
  job.rowBytes = roundUp(labels, 2) * 8;
  job.zeros = reserveZeros<u8>(job.rowBytes);
  job.parents = parents;
  job.mergeLosses = mergeLosses;
  job.nextNode = nextNode;
  job.slotOf = reserveArray<u32>(nextNode + count);
  job.clusters = reserve(<f64>slots * 32);
  job.losses = reserveArray<f64>(slots);
  job.masses = reserveZeros<f32>(slots);
  job.shares = reserve(<f64>slots * <f64>labels * 4);
  memory.fill(job.shares, 0, slots * labels * 4);
  for (let row: usize = 0; row < count; row++)
    appendCluster(job, rows + row * job.rowBytes, get<i32>(nodes, row));
  return job;
}

export function findFirstPartners(job: Job, first: usize, count: usize): void {
  for (let slot = first; slot < first + count; slot++) findPartner(job, slot);
}

/** The oldest slot with the least loss. */
function cheapestSlot(job: Job): usize {
  const losses = job.losses;
  const end = losses + job.used * 8;
  let cheapest = losses;
  let least = load<f64>(losses);
  let at = losses;
  do {
    if (load<f64>(at) < least) {
      least = load<f64>(at);
      cheapest = at;
    }
    at += 8;
  } while (at < end);
  return (cheapest - losses) / 8;
}

function mergeWithPartner(job: Job, slot: usize): void {
  const cluster = clusterAt(job, slot);
  const partnerSlot = get<u32>(job.slotOf, cluster.partner);
  const row = cluster.row;
  const other = clusterAt(job, partnerSlot).row;
  for (let at: usize = 0; at < job.rowBytes; at += 16)
    v128.store(row + at, f64x2.add(v128.load(row + at), v128.load(other + at)));
  const node = job.nextNode++;
  set<i32>(job.parents, cluster.node, node);
  set<i32>(job.parents, cluster.partner, node);
  set<f64>(job.mergeLosses, node, get<f64>(job.losses, slot));
  emptySlot(job, slot);
  emptySlot(job, partnerSlot);
  if (job.used - job.live > mostGaps(job.live)) compact(job);
  findPartner(job, appendCluster(job, row, node));
}

export function merge(job: Job, count: usize): void {
  for (let done: usize = 0; done < count; ) {
    const slot = cheapestSlot(job);
    if (get<i32>(job.parents, clusterAt(job, slot).partner) >= 0) {
      findPartner(job, slot);
    } else {
      mergeWithPartner(job, slot);
      done++;
    }
  }
}
