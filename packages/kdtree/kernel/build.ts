// Builds one tree over n points. Every leaf is one point, so there are n − 1 nodes. They are numbered depth
// first: a node's low child follows it, and its high child comes after the low side's other nodes.
import { release, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { Builder, nextRandom } from "./builder";
import { chooseAxis } from "./spread";

/** Moves the keys below `pivot`, or else those not above it, to the front, without branching. Returns their end. */
function partition(builder: Builder, start: usize, end: usize, pivot: f64, withEqual: bool): usize {
  const keys = builder.keys;
  const order = builder.order;
  let front = start;
  for (let at = start; at < end; at++) {
    const key = get<f64>(keys, at);
    const point = get<u32>(order, at);
    set<u64>(keys, at, get<u64>(keys, front));
    set<u32>(order, at, get<u32>(order, front));
    set<f64>(keys, front, key);
    set<u32>(order, front, point);
    front += usize(withEqual ? key <= pivot : key < pivot);
  }
  return front;
}

/** Rearranges a range so that no key before `middle` is above a key from `middle` on. */
function selectAt(builder: Builder, first: usize, middle: usize, last: usize): void {
  for (let start = first, end = last; start < middle && middle < end; ) {
    const pivot = get<f64>(builder.keys, start + (nextRandom(builder) % (end - start)));
    const below = partition(builder, start, end, pivot, false);
    if (below >= middle) end = below;
    else start = below > start ? below : partition(builder, start, end, pivot, true);
  }
}

/** Halfway between the two sides, which gives a query the best chance of starting on its neighbour's. */
function gapBetween(keys: usize, start: usize, middle: usize, end: usize): f64 {
  let low = f64x2.splat(-Infinity);
  let high = f64x2.splat(Infinity);
  for (let at = start; at < middle; at++) low = f64x2.pmax(low, v128.load64_splat(keys + at * 8));
  for (let at = middle; at < end; at++) high = f64x2.pmin(high, v128.load64_splat(keys + at * 8));
  return f64x2.extract_lane(f64x2.add(low, high), 0) / 2;
}

/** Splits a range of at least two points, and returns where its high side starts. */
function splitNode<T>(builder: Builder, node: usize, start: usize, end: usize): usize {
  const axis = chooseAxis<T>(builder, start, end);
  const column = builder.points + axis * sizeof<T>();
  let sum: f64 = 0;
  for (let at = start; at < end; at++) {
    const key = <f64>load<T>(column + get<u32>(builder.order, at) * builder.rowBytes);
    set<f64>(builder.keys, at, key);
    sum += key;
  }
  let middle = builder.byMean ? partition(builder, start, end, sum / <f64>(end - start), true) : start;
  if (middle === start || middle === end) {
    middle = start + (end - start + 1) / 2;
    selectAt(builder, start, middle, end);
  }
  const threshold = gapBetween(builder.keys, start, middle, end);
  set<u32>(builder.axes, node, axis);
  set<u32>(builder.lowSizes, node, middle - start);
  // Searches keep thresholds in float32, unless the points are doubles.
  set<f64>(builder.thresholds, node, sizeof<T>() === 8 ? threshold : <f64>(<f32>threshold));
  return middle;
}

/** Recurses into the smaller side only, so that uneven splits cannot overflow the stack. */
function splitAll<T>(builder: Builder, root: usize, first: usize, last: usize): void {
  for (let node = root, start = first, end = last; end - start > 1; ) {
    const middle = splitNode<T>(builder, node, start, end);
    if (middle - start < end - middle) {
      splitAll<T>(builder, node + 1, start, middle);
      node += middle - start;
      start = middle;
    } else {
      splitAll<T>(builder, node + middle - start, middle, end);
      node++;
      end = middle;
    }
  }
}

export function buildTree(
  points: usize,
  count: usize,
  cols: usize,
  rowBytes: usize,
  valueBytes: u32,
  candidates: usize,
  byMean: bool,
  seed: u32,
  order: usize,
  axes: usize,
  lowSizes: usize,
  thresholds: usize,
): void {
  const builder = changetype<Builder>(reserveArray<u8>(offsetof<Builder>()));
  builder.points = points;
  builder.cols = cols;
  builder.rowBytes = rowBytes;
  builder.candidates = candidates;
  builder.byMean = byMean;
  builder.random = seed | 1;
  builder.order = order;
  builder.axes = axes;
  builder.lowSizes = lowSizes;
  builder.thresholds = thresholds;
  builder.keys = reserveArray<f64>(count);
  builder.spreads = reserveArray<u32>(cols + 8);
  for (let point: u32 = 0; point < <u32>count; point++) set<u32>(order, point, point);
  if (valueBytes === 1) splitAll<u8>(builder, 0, 0, count);
  else if (valueBytes === 4) splitAll<f32>(builder, 0, 0, count);
  else splitAll<f64>(builder, 0, 0, count);
  release(changetype<usize>(builder));
}
