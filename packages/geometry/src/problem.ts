// Matches as the kernel wants them: centred, scaled and shuffled.
import type { Random } from "@vl/core";

export interface Problem {
  count: number;
  /** x, y, u and v for each, in a random order. */
  matches: Float64Array;
  /** Each one's place among the caller's. */
  order: Uint32Array;
  /** What was taken from each of the four coordinates, and the two sides' scales. */
  centre: number[];
  scales: number[];
  /** How far most of them spread along each coordinate, and the threshold, after scaling. */
  spans: number[];
  threshold: number;
}

const MOST_SORTED = 31;
// Kept, since making a small array takes longer than sorting it.
let sorted: Float64Array | undefined;

/** The middle and the span of a coordinate, heedless of a few wild values. */
function spreadOf(matches: Float64Array, order: Uint32Array, field: number): [centre: number, span: number] {
  sorted ??= new Float64Array(MOST_SORTED);
  const values = sorted.subarray(0, order.length);
  for (let index = 0; index < values.length; index++) values[index] = matches[4 * order[index] + field];
  values.sort();
  const last = values.length - 1;
  const margin = Math.floor(last / 10);
  return [
    values[last >> 1],
    ((values[last - margin] - values[margin]) * (last + 1)) / (last + 1 - 2 * margin) ||
      values[last] - values[0],
  ];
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
  const matches = new Float64Array(given.length);
  const spreads = [0, 1, 2, 3].map((field) => spreadOf(given, order, field));
  const sizes = [0, 2].map((field) => Math.max(spreads[field][1], spreads[field + 1][1]));
  if (!(Math.min(...sizes) > 1e-100)) return undefined;
  const scales = sizes.map((size) => 2 / (oneScale ? Math.max(...sizes) : size));
  const centre = spreads.map(([middle]) => middle);
  for (let field = 0; field < 4; field++) {
    const [middle, scale] = [centre[field], scales[field >> 1]];
    for (let index = 0; index < count; index++)
      matches[4 * index + field] = (given[4 * order[index] + field] - middle) * scale;
  }

  const scaled = threshold * scales[1];
  const spans = spreads.map(([, span], field) => span * scales[field >> 1]);
  return { count, matches, order, centre, scales, spans, threshold: scaled };
}

export function indicesWhere(count: number, isWanted: (index: number) => boolean): Uint32Array {
  const indices = new Uint32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (isWanted(index)) indices[found++] = index;
  return indices.subarray(0, found);
}

/** The matrix that scales a side's points, or that undoes it. */
export function scalingOf({ centre, scales }: Problem, side: number, isInverse = false): number[] {
  const [scale, x, y] = [scales[side], centre[2 * side], centre[2 * side + 1]];
  return isInverse
    ? [1 / scale, 0, x, 0, 1 / scale, y, 0, 0, 1]
    : [scale, 0, -scale * x, 0, scale, -scale * y, 0, 0, 1];
}
