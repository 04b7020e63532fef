// Exact search: depth first through the first tree, or through the sieve where the tree rules out little.
import { release, reserve, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { boundFour, forgetExcess, nextCandidates, startQuery } from "@vl/core/kernel/nearest/sieve";
import { Batch, beginQuery, finishQuery } from "./batch";
import { Forest } from "./forest";
import { measureListed, measureRange } from "./measure";
import { nodeAt } from "./node";

/** A subtree of no more points is measured whole; they lie together. */
const BUCKET_POINTS: u32 = 12;
/** The tree is given up for the sieve after this share of the points. */
const TREE_SHARE: usize = 16;
/** After the tree fails, up to this many queries go straight to the sieve. */
const MOST_SKIPPED: usize = 128;

/** A subtree that waits, with the places of its points. */
@unmanaged
class Subtree {
  bound: f64;
  node: i32;
  start: u32;
  size: u32;
}

/** Returns whether it finished before it had measured more than `limit` points. */
function searchTree<T extends number>(forest: Forest, batch: Batch, stack: usize, limit: usize): bool {
  const nodes = forest.nodes;
  const query = batch.query;
  const isL1 = forest.isL1;
  let measured: usize = 0;
  let top = stack + offsetof<Subtree>();
  memory.fill(stack, 0, offsetof<Subtree>());
  changetype<Subtree>(stack).size = forest.count;
  while (top > stack && measured <= limit) {
    top -= offsetof<Subtree>();
    const bound = changetype<Subtree>(top).bound;
    const reach = batch.reach();
    if (bound > reach) continue;
    let index = changetype<Subtree>(top).node;
    let start = changetype<Subtree>(top).start;
    let size = changetype<Subtree>(top).size;
    while (size > BUCKET_POINTS) {
      const node = nodeAt<T>(nodes, index);
      const value = get<T>(query, node.axis);
      const side = node.sideOf<T>(value);
      // The high child comes after the low side's nodes, unless it is a point.
      const lowSize = node.high < 0 ? size - 1 : <u32>(node.high - index);
      const isHigh = -(<u32>side);
      const nearSize = lowSize + ((size - lowSize * 2) & isHigh);
      const far = changetype<Subtree>(top);
      const farBound = bound + node.further<T>(value, isL1);
      far.bound = farBound;
      far.node = node.child(side ^ 1);
      far.start = start + (lowSize & ~isHigh);
      far.size = size - nearSize;
      top += offsetof<Subtree>() & -usize(farBound <= reach);
      index = node.child(side);
      start += lowSize & isHigh;
      size = nearSize;
    }
    measureRange<T>(forest, batch, start, start + size);
    measured += size;
  }
  batch.comparisons += <f64>measured;
  return top === stack;
}

function searchSieve<T extends number>(forest: Forest, batch: Batch, place: usize): void {
  const sieve = forest.sieve;
  startQuery(sieve, place, forest.count / 2);
  for (let measured: usize = 0, count: usize = 1; count > 0; measured += count) {
    // The worst of just k points is a poor reach, so a few times as many come first.
    count = nextCandidates<f64>(sieve, measured / 4 < batch.k - 1 ? Infinity : batch.reach());
    measureListed<T>(forest, batch, sieve.candidates, count, false);
  }
}

/** Answers the queries that the tree does well on. Moves the others to the front of `order`, and returns their number. */
function tryTree<T extends number>(forest: Forest, batch: Batch, order: usize, stack: usize): usize {
  const limit = changetype<usize>(forest.sieve) ? forest.count / TREE_SHARE + 64 : forest.count;
  let left: usize = 0;
  let skipped: usize = 0;
  let nextTry: usize = 0;
  for (let turn: usize = 0; turn < batch.count; turn++) {
    const row = get<u32>(order, turn);
    if (turn === nextTry) {
      beginQuery(forest, batch, row);
      const isDone = searchTree<T>(forest, batch, stack, limit);
      skipped = isDone ? 0 : min(MOST_SKIPPED, skipped * 2 + 1);
      nextTry += skipped + 1;
      if (isDone) {
        finishQuery(batch);
        continue;
      }
    }
    set<u32>(order, left++, row);
  }
  return left;
}

export function searchExactly<T extends number>(forest: Forest, batch: Batch, order: usize): void {
  const stack = reserve((<f64>forest.count + 1) * <f64>offsetof<Subtree>());
  const four = reserveArray<usize>(4);
  const left = tryTree<T>(forest, batch, order, stack);
  // So that `comparisons` does not depend on earlier calls.
  if (left > 0) forgetExcess(forest.sieve);
  let isBounded: bool = false;
  for (let turn: usize = 0; turn < left; turn++) {
    if (turn % 4 === 0) {
      for (let place: usize = 0; place < 4; place++)
        set<usize>(
          four,
          place,
          batch.queries + get<u32>(order, min(turn + place, left - 1)) * forest.rowBytes,
        );
      isBounded = boundFour<f64>(forest.sieve, four);
    }
    beginQuery(forest, batch, get<u32>(order, turn));
    if (isBounded) {
      searchSieve<T>(forest, batch, turn % 4);
    } else {
      measureRange<T>(forest, batch, 0, forest.count);
      batch.comparisons += <f64>forest.count;
    }
    finishQuery(batch);
  }
  release(stack);
}
