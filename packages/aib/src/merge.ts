import type { Matrix } from "@vl/core";
import { begin, type KernelArena } from "./generated/kernel";
import { type Group, mergeEquals } from "./groups";
import type { AibTree, Cells } from "./types";

// Each of the two phases reports its progress in about this many steps.
const PROGRESS_STEPS = 100;

/** Each group's joint probabilities, padded to an even number. */
function putRows(
  arena: KernelArena,
  { data, cols }: Matrix<Cells>,
  largest: number,
  groups: Group[],
): number {
  const stride = cols + (cols % 2);
  const total = groups.reduce((sum, { mass }) => sum + mass, 0);
  arena.expect(groups.length * (13 * stride + 64));
  const address = arena.reserve(8 * groups.length * stride);
  const joint = arena.view(Float64Array, address, groups.length * stride).fill(0);
  for (const [index, { rows }] of groups.entries()) {
    for (const row of rows) {
      // In two steps, since the table's own sum could overflow.
      for (let col = 0; col < cols; col++)
        joint[index * stride + col] += data[row * cols + col] / largest / total;
    }
  }
  return address;
}

function inSteps(
  count: number,
  work: (first: number, count: number) => void,
  advance: (amount: number) => void,
): void {
  const step = Math.ceil(count / PROGRESS_STEPS);
  for (let first = 0; first < count; first += step) {
    work(first, Math.min(step, count - first));
    advance(Math.min(step, count - first));
  }
}

/** Builds the whole tree of a checked table, in ordinary arrays. */
export function mergeAll(
  arena: KernelArena,
  matrix: Matrix<Cells>,
  clusterNull: boolean,
  advance: (amount: number) => void,
): AibTree {
  const valueCount = matrix.rows;
  const parents = new Int32Array(2 * valueCount - 1).fill(-1);
  let largest = 0;
  for (const cell of matrix.data) largest = Math.max(largest, cell);
  const { groups, nextNode } = mergeEquals(matrix, largest, clusterNull, parents);

  const rows = putRows(arena, matrix, largest, groups);
  const nodes = arena.put(Int32Array.from(groups, ({ node }) => node));
  const parentsAt = arena.put(parents);
  const lossesAt = arena.put(new Float64Array(parents.length));
  const job = begin(arena, {
    rows,
    count: groups.length,
    labels: matrix.cols,
    nodes,
    nextNode,
    parents: parentsAt,
    mergeLosses: lossesAt,
  });
  inSteps(groups.length, (first, count) => arena.exports.findFirstPartners(job, first, count), advance);
  inSteps(groups.length - 1, (_, count) => arena.exports.merge(job, count), advance);
  advance(2 * (valueCount - groups.length) + 1);

  parents.set(arena.view(Int32Array, parentsAt, parents.length));
  const losses = arena.view(Float64Array, lossesAt, parents.length);
  const merges = nextNode - valueCount + groups.length - 1;
  // Summed from the end, so that the curve never rises and ends at exactly 0.
  const costs = new Float64Array(valueCount).fill(Number.NaN);
  costs[merges] = 0;
  for (let merge = merges - 1; merge >= 0; merge--)
    costs[merge] = costs[merge + 1] + losses[valueCount + merge];
  arena.release(rows);
  return { valueCount, root: merges > 0 ? valueCount + merges - 1 : groups[0].node, parents, costs };
}
