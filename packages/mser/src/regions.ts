import type { Connectivity, MserResult, MserStats, Polarity } from "./types";

// The fields of a result, as kernel/moments.ts lays them out.
const LEVEL = 0;
const AREA = 1;
const VARIATION = 2;
const PARENT = 3;
const SEED = 4;
const HEADER_FIELDS = 5;

/** Where each number of a region lies in the kernel's result; -1 for an axis that the kernel did not see. */
interface Layout {
  stride: number;
  min: number[];
  max: number[];
  mean: number[];
  covariance: number[];
}

/** The axes that the kernel works on. Those of size 1 only slow it down. */
export function longAxes(dims: readonly number[]): number[] {
  const axes = [...dims.keys()].filter((axis) => dims[axis] > 1);
  return axes.length > 0 ? axes : [0];
}

export function layoutOf(dims: readonly number[]): Layout {
  const axes = longAxes(dims);
  const perAxis = (group: number): number[] =>
    dims.map((_, axis) =>
      axes.includes(axis) ? HEADER_FIELDS + group * axes.length + axes.indexOf(axis) : -1,
    );
  let stride = HEADER_FIELDS + 3 * axes.length;
  const covariance: number[] = [];
  for (let a = 0; a < dims.length; a++) {
    for (let b = a; b < dims.length; b++)
      covariance.push(axes.includes(a) && axes.includes(b) ? stride++ : -1);
  }
  return { stride, min: perAxis(0), max: perAxis(1), mean: perAxis(2), covariance };
}

function field(results: Float64Array, start: number, offset: number): number {
  return offset < 0 ? 0 : results[start + offset];
}

function pick(results: Float64Array, start: number, offsets: number[]): number[] {
  const [a, b, c] = offsets;
  // Literals for the sizes that images have: the engine allocates those several times faster.
  if (offsets.length === 2) return [field(results, start, a), field(results, start, b)];
  if (offsets.length === 3)
    return [field(results, start, a), field(results, start, b), field(results, start, c)];
  return offsets.map((offset) => field(results, start, offset));
}

/** The regions of one polarity, as the kernel gives them. */
export interface Found {
  polarity: Polarity;
  /** The fields of `MserStats`, in their order. */
  counts: number[];
  count: number;
  results: Float64Array;
}

/** What regions take as JavaScript objects, which count against the memory limit too. */
export function bytesOfRegions(count: number, axes: number): number {
  return count * (360 + 8 * (3 * axes + (axes * (axes + 1)) / 2));
}

export function emptyResult(): MserResult {
  return {
    regions: [],
    stats: { extremal: 0, unstable: 0, tooUnstable: 0, tooBig: 0, tooSmall: 0, duplicates: 0 },
  };
}

export function appendFound(
  { regions, stats }: MserResult,
  { polarity, counts, results }: Found,
  dims: readonly number[],
  white: number,
  connectivity: Connectivity,
): void {
  for (const [slot, name] of Object.keys(stats).entries()) stats[name as keyof MserStats] += counts[slot];
  const layout = layoutOf(dims);
  const first = regions.length;
  for (let at = 0; at < results.length; at += layout.stride) {
    const parent = results[at + PARENT] | 0;
    const level = results[at + LEVEL] | 0;
    regions.push({
      polarity,
      connectivity,
      seed: results[at + SEED] | 0,
      level: polarity === "dark" ? level : white - level,
      area: results[at + AREA] | 0,
      variation: results[at + VARIATION],
      parent: parent < 0 ? -1 : first + parent,
      mean: pick(results, at, layout.mean),
      covariance: pick(results, at, layout.covariance),
      bounds: { min: pick(results, at, layout.min), max: pick(results, at, layout.max) },
    });
  }
}
