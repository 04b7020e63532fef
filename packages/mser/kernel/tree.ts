// The component tree, from a union-find over basins that rises one level at a time.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { levelStartsOf, Node, nodeAt, Search } from "./layout";

@unmanaged
class Basin {
  leader: u32;
  /** Of a set's leader: the set's latest node. */
  node: u32;
}

function basinAt(basins: usize, index: u32): Basin {
  return changetype<Basin>(basins + index * offsetof<Basin>());
}

function findFar(basins: usize, start: u32): u32 {
  let index = start;
  for (let up = basinAt(basins, index).leader; up !== index; up = basinAt(basins, index).leader) {
    const next = basinAt(basins, up).leader;
    basinAt(basins, index).leader = next;
    index = next;
  }
  return index;
}

/** Two steps nearly always reach the leader, and taking both is cheaper than asking whether to. */
function find(basins: usize, index: u32): u32 {
  const up = basinAt(basins, index).leader;
  let leader = basinAt(basins, up).leader;
  if (basinAt(basins, leader).leader !== leader) leader = findFar(basins, up);
  basinAt(basins, index).leader = leader;
  return leader;
}

const SINK: usize = memory.data(4);
/** Few enough that what `prefetch` reads for them stays in the cache. */
const CHUNK_BYTES: usize = 2048;

/** Reads a list of basins ahead of their use. In so short a loop, their cache misses overlap. */
function prefetch(basins: usize, list: usize, end: usize): void {
  let sum: u32 = 0;
  for (let at = list; at < end; at += 4) sum += basinAt(basins, load<u32>(at)).leader;
  store<u32>(SINK, sum);
}

/** Unites the basins of each pair. Overwrites the pairs with the leaders that lost, and returns their end. */
function applyJoins(basins: usize, sizes: usize, pairs: usize, pairsEnd: usize): usize {
  let losers = pairs;
  for (let pair = pairs; pair < pairsEnd; pair += 8) {
    if (((pair - pairs) & (CHUNK_BYTES - 1)) === 0) prefetch(basins, pair, min(pairsEnd, pair + CHUNK_BYTES));
    const a = find(basins, load<u32>(pair));
    const b = find(basins, load<u32>(pair, 4));
    const sizeA = get<u32>(sizes, a);
    const sizeB = get<u32>(sizes, b);
    const winner = select<u32>(a, b, sizeA >= sizeB);
    const loser = a ^ b ^ winner;
    basinAt(basins, loser).leader = winner;
    set<u32>(sizes, winner, select<u32>(sizeA + sizeB + 1, sizeA, a !== b));
    store<u32>(losers, loser);
    losers += usize(a !== b) << 2;
  }
  return losers;
}

/** Gives each sample of a level to its set's node for that level, made on demand. Returns the node count. */
function addSamples(
  basins: usize,
  nodes: usize,
  firstNode: u32,
  nextNode: u32,
  samples: usize,
  samplesEnd: usize,
): u32 {
  let count = nextNode;
  prefetch(basins, samples, samplesEnd);
  for (let sample = samples; sample < samplesEnd; sample += 4)
    store<u32>(sample, find(basins, load<u32>(sample)));
  for (let sample = samples; sample < samplesEnd; sample += 4) {
    const leader = basinAt(basins, load<u32>(sample));
    let node = leader.node;
    if (node < firstNode) {
      nodeAt(nodes, node).parent = count;
      node = count++;
      nodeAt(nodes, node).area = 0;
      leader.node = node;
    }
    nodeAt(nodes, node).area++;
    store<u32>(sample, node);
  }
  return count;
}

function adoptLosers(basins: usize, nodes: usize, losers: usize, losersEnd: usize): void {
  for (let at = losers; at < losersEnd; at += 4) {
    const loser = load<u32>(at);
    nodeAt(nodes, basinAt(basins, loser).node).parent = basinAt(basins, find(basins, loser)).node;
  }
}

export function buildTree(job: Search): void {
  const basins = reserveArray<u64>(job.basinCount);
  for (let basin: u32 = 0; basin < <u32>job.basinCount; basin++) set<u64>(basins, basin, basin);
  // Each set's number of basins, less one.
  const sizes = reserveZeros<u32>(job.basinCount);
  job.firstNodes = reserveArray<u32>(job.levels + 1);
  const nodes = beginList();
  ensureRoom(nodes, offsetof<Node>());
  let count: u32 = 1;
  let pairs = job.sortedJoins;
  for (let level: usize = 0; level < job.levels; level++) {
    set<u32>(job.firstNodes, level, count);
    const firstNode = count;
    const pairsEnd = job.sortedJoins + get<u32>(job.joinEnds, level) * 8;
    const losersEnd = applyJoins(basins, sizes, pairs, pairsEnd);
    for (let block: usize = 0; block < job.blocks; block++) {
      const start = get<u32>(levelStartsOf(job, block), level);
      const end = get<u32>(levelStartsOf(job, block), level + 1);
      if (start === end) continue;
      const mostNew = min<usize>(end - start, job.basinCount);
      ensureRoom(nodes + count * offsetof<Node>(), (mostNew + 1) * offsetof<Node>());
      count = addSamples(basins, nodes, firstNode, count, job.byLevel + start * 4, job.byLevel + end * 4);
    }
    adoptLosers(basins, nodes, pairs, losersEnd);
    pairs = pairsEnd;
  }
  set<u32>(job.firstNodes, job.levels, count);
  finishTree(job, nodes);
}

/** Closes a tree at its root, and adds each node's area to its ancestors'. */
export function finishTree(job: Search, nodes: usize): void {
  const root = get<u32>(job.firstNodes, job.levels) - 1;
  nodeAt(nodes, root).parent = root;
  for (let node: u32 = 1; node < root; node++) {
    nodeAt(nodes, nodeAt(nodes, node).parent).area += nodeAt(nodes, node).area;
  }
  job.nodes = nodes;
}
