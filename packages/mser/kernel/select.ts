// Picks the maximally stable nodes of the tree.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { bump, get, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { nodeAt, Region, regionAt, Search } from "./layout";

// The slots of `stats`.
const EXTREMAL: usize = 0;
const UNSTABLE: usize = 1;
const TOO_UNSTABLE: usize = 2;
const TOO_BIG: usize = 3;
const TOO_SMALL: usize = 4;
const DUPLICATES: usize = 5;
const KEPT: usize = 6;

// Up to this delta, a fixed number of steps beats a loop whose end cannot be predicted.
const SHORT_CLIMB: usize = 8;

/** Nodes are numbered by level, so "at most this level" is "below this node". */
function firstNodeAbove(job: Search, level: usize): u32 {
  return get<u32>(job.firstNodes, min(level + 1, job.levels));
}

function firstNodeAt(job: Search, level: usize): u32 {
  return get<u32>(job.firstNodes, level);
}

/** Most levels of a 16-bit image have none, and are not worth a call. */
function hasNodes(job: Search, level: usize): bool {
  return firstNodeAt(job, level) < firstNodeAt(job, level + 1);
}

function climbShort(nodes: usize, node: u32, bound: u32, steps: usize): u32 {
  let top = node;
  for (let step: usize = 0; step < steps; step++) {
    const parent = nodeAt(nodes, top).parent;
    top = select<u32>(parent, top, parent < bound);
  }
  return top;
}

function listParents(nodes: usize, count: u32): usize {
  const parents = reserveArray<u32>(count);
  for (let node: u32 = 1; node < count; node++) set<u32>(parents, node, nodeAt(nodes, node).parent);
  return parents;
}

/** The bound only rises from call to call, so a shortcut to the top stays valid and keeps the work linear. */
function climbFar(shortcuts: usize, node: u32, bound: u32): u32 {
  let top = node;
  for (let up = get<u32>(shortcuts, top); up < bound && up !== top; up = get<u32>(shortcuts, top)) top = up;
  for (let passed = node; passed !== top; ) {
    const next = get<u32>(shortcuts, passed);
    set<u32>(shortcuts, passed, top);
    passed = next;
  }
  return top;
}

/** For the nodes of one level. @apart */
function measureVariation(job: Search, level: usize, variations: usize, shortcuts: usize): void {
  const nodes = job.nodes;
  const delta = job.delta;
  const bound = firstNodeAbove(job, level + delta);
  for (let node = firstNodeAt(job, level), end = firstNodeAbove(job, level); node < end; node++) {
    const top =
      delta > SHORT_CLIMB ? climbFar(shortcuts, node, bound) : climbShort(nodes, node, bound, delta);
    const area = nodeAt(nodes, node).area;
    set<f32>(variations, node, <f32>(nodeAt(nodes, top).area - area) / <f32>area);
  }
}

/** Of a node and a parent one level up, the one that varies more is unstable; the child loses a tie. @apart */
function markUnstable(job: Search, level: usize, variations: usize, unstable: usize): void {
  const nodes = job.nodes;
  const bound = firstNodeAbove(job, level + 1);
  for (let node = firstNodeAt(job, level), end = firstNodeAbove(job, level); node < end; node++) {
    const parent = nodeAt(nodes, node).parent;
    const loser = select<u32>(parent, node, get<f32>(variations, node) < get<f32>(variations, parent));
    set<u8>(unstable, select<u32>(loser, 0, parent < bound), 1);
  }
}

/** The first filter of size that a node fails, or `KEPT`. */
function verdict(job: Search, area: u32, enclosing: i32): usize {
  if (area > job.maxPixels) return TOO_BIG;
  if (area < job.minPixels) return TOO_SMALL;
  const outer = enclosing < 0 ? <u32>job.samples : regionAt(job.regions, enclosing).area;
  return job.minDiversity < 1 && <f32>(outer - area) / <f32>outer < job.minDiversity ? DUPLICATES : KEPT;
}

/** @apart */
function filterNodes(job: Search, level: usize, variations: usize, unstable: usize): void {
  const nodes = job.nodes;
  const regionOf = job.regionOf;
  const maxVariation = job.maxVariation;
  let stableCount: u32 = 0;
  let candidates: u32 = 0;
  const first = firstNodeAt(job, level);
  const root = firstNodeAt(job, job.levels) - 1;
  for (let node = min(root, firstNodeAbove(job, level)) - 1; node >= first; node--) {
    const enclosing = get<i32>(regionOf, nodeAt(nodes, node).parent);
    const variation = get<f32>(variations, node);
    const isStable = <u32>get<u8>(unstable, node) ^ 1;
    set<i32>(regionOf, node, enclosing);
    stableCount += isStable;
    if (!(isStable & u32(variation < maxVariation))) continue;
    candidates++;
    const outcome = verdict(job, nodeAt(nodes, node).area, enclosing);
    if (outcome !== KEPT) {
      bump<u32>(job.stats, outcome, 1);
      continue;
    }
    const region = regionAt(job.regions, job.regionCount);
    ensureRoom(changetype<usize>(region), offsetof<Region>());
    region.level = <u32>level;
    region.area = nodeAt(nodes, node).area;
    region.variation = variation;
    region.parent = enclosing;
    region.seed = u32.MAX_VALUE;
    set<usize>(regionOf, node, job.regionCount);
    job.regionCount += 1;
  }
  bump<u32>(job.stats, UNSTABLE, -stableCount);
  bump<u32>(job.stats, TOO_UNSTABLE, stableCount - candidates);
}

export function selectRegions(job: Search): void {
  const count = firstNodeAt(job, job.levels);
  const root = count - 1;
  const variations = reserveArray<f32>(count);
  const unstable = reserveZeros<u8>(count);
  const shortcuts = job.delta > SHORT_CLIMB ? listParents(job.nodes, count) : 0;
  // The filter reads a node's variation for the last time just before it writes the node's region.
  job.regionOf = variations;
  for (let level: usize = 0; level < job.levels; level++)
    if (hasNodes(job, level)) measureVariation(job, level, variations, shortcuts);
  for (let level: usize = 0; level < job.levels; level++)
    if (hasNodes(job, level)) markUnstable(job, level, variations, unstable);
  memory.fill(job.stats, 0, KEPT * sizeof<u32>());
  set<u32>(job.stats, EXTREMAL, root);
  set<u32>(job.stats, UNSTABLE, root);
  set<i32>(job.regionOf, root, -1);
  job.regions = beginList();
  job.regionCount = 0;
  for (let level = <i32>job.levels - 1; level >= 0; level--)
    if (hasNodes(job, level)) filterNodes(job, level, variations, unstable);
}
