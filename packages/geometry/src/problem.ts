// Matches as the kernel wants them: centred, scaled and shuffled.
import type { Random } from "@vl/core";

/** The middle of one coordinate, and how far most points spread along it. */
interface Spread {
  middle: number;
  span: number;
}

/** How one side's points were centred and scaled. Its spreads are from before that. */
export interface Side {
  x: Spread;
  y: Spread;
  scale: number;
}

export interface Problem {
  count: number;
  /** x, y, u and v for each, in a random order. */
  matches: Float64Array;
  /** Each one's place among the caller's. */
  order: Uint32Array;
  from: Side;
  to: Side;
  /** After scaling. */
  threshold: number;
}

const MOST_SORTED = 31;
// Kept, since making a small array takes longer than sorting it.
let sorted: Float64Array | undefined;

/** A few wild values do not count. */
function spreadOf(matches: Float64Array, order: Uint32Array, field: number): Spread {
  sorted ??= new Float64Array(MOST_SORTED);
  const values = sorted.subarray(0, order.length);
  for (let index = 0; index < values.length; index++) values[index] = matches[4 * order[index] + field];
  values.sort();
  const last = values.length - 1;
  const margin = Math.floor(last / 10);
  const innerSpan = ((values[last - margin] - values[margin]) * (last + 1)) / (last + 1 - 2 * margin);
  return { middle: values[last >> 1], span: innerSpan || values[last] - values[0] };
}

function sizeOf({ x, y }: Pick<Side, "x" | "y">): number {
  return Math.max(x.span, y.span);
}

/** Nothing if the points of a side all coincide. Sampson's distance needs `oneScale` for both sides. */
export function poseProblem(
  given: Float64Array,
  threshold: number,
  oneScale: boolean,
  random: Random,
): Problem | undefined {
  const count = given.length / 4;
  const order = new Uint32Array(count);
  for (let index = 0, state = random.uint32() | 0; index < count; index++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const other = Math.floor((state >>> 0) * 2 ** -32 * (index + 1));
    order[index] = order[other];
    order[other] = index;
  }
  const fromSpreads = { x: spreadOf(given, order, 0), y: spreadOf(given, order, 1) };
  const toSpreads = { x: spreadOf(given, order, 2), y: spreadOf(given, order, 3) };
  const fromSize = sizeOf(fromSpreads);
  const toSize = sizeOf(toSpreads);
  if (!(Math.min(fromSize, toSize) > 1e-100)) return undefined;
  const largerSize = Math.max(fromSize, toSize);
  const from = { ...fromSpreads, scale: 2 / (oneScale ? largerSize : fromSize) };
  const to = { ...toSpreads, scale: 2 / (oneScale ? largerSize : toSize) };

  const matches = new Float64Array(given.length);
  const normalise = (field: number, { middle }: Spread, scale: number): void => {
    for (let index = 0; index < count; index++)
      matches[4 * index + field] = (given[4 * order[index] + field] - middle) * scale;
  };
  normalise(0, from.x, from.scale);
  normalise(1, from.y, from.scale);
  normalise(2, to.x, to.scale);
  normalise(3, to.y, to.scale);
  return { count, matches, order, from, to, threshold: threshold * to.scale };
}

export function indicesWhere(count: number, isWanted: (index: number) => boolean): Uint32Array {
  const indices = new Uint32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (isWanted(index)) indices[found++] = index;
  return indices.subarray(0, found);
}

/** The matrix that centres and scales a side's points. */
export function scalingOf({ x, y, scale }: Side): number[] {
  return [scale, 0, -scale * x.middle, 0, scale, -scale * y.middle, 0, 0, 1];
}

export function unscalingOf({ x, y, scale }: Side): number[] {
  return [1 / scale, 0, x.middle, 0, 1 / scale, y.middle, 0, 0, 1];
}
