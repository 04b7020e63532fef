import { allocate, checkMemory, checkObject, checkSize, reject, writeGray } from "@vl/core/authoring";
import { checkGrid } from "./grid";
import { mismatch } from "./pixels";
import type { MserInput, Region } from "./types";

/** Lists the samples that touch one, into `near`, and returns how many there are. */
type Neighbours = (sample: number, isFull: boolean, near: number[]) => number;

function neighboursIn(dims: readonly number[]): Neighbours {
  return (sample, isFull, near) => {
    let count = 1;
    near[0] = sample;
    for (let axis = 0, stride = 1, rest = sample; axis < dims.length; stride *= dims[axis++]) {
      const coordinate = rest % dims[axis];
      rest = ((rest - coordinate) / dims[axis]) | 0;
      for (let i = 0, combined = isFull ? count : 1; i < combined; i++) {
        if (coordinate > 0) near[count++] = near[i] - stride;
        if (coordinate + 1 < dims[axis]) near[count++] = near[i] + stride;
      }
    }
    return count;
  };
}

/**
 * Floods the regions of one polarity from the innermost out. Each leaves its shore to the region around it,
 * so that no sample is flooded twice.
 */
function floodAll(
  gray: Uint16Array,
  neighbours: Neighbours,
  regions: readonly Region[],
  order: number[],
  labels: Uint32Array,
): void {
  const outermost = Uint32Array.from({ length: regions.length + 1 }, (_, label) => label);
  const shores: (number[] | undefined)[] = new Array(regions.length + 1);
  const near: number[] = [];
  const isOnShore = new Uint32Array(gray.length);
  for (const index of order) {
    const { seed, level, polarity, connectivity } = regions[index];
    const label = index + 1;
    const sign = polarity === "dark" ? 1 : -1;
    const [pending, shore]: number[][] = [[], []];
    let area = 0;
    const meet = (sample: number): void => {
      if (sign * gray[sample] > sign * level) {
        if (isOnShore[sample] !== label) shore.push(sample);
        isOnShore[sample] = label;
      } else if (labels[sample] === 0) {
        labels[sample] = label;
        area++;
        pending.push(sample);
      } else {
        let inner = labels[sample];
        while (outermost[inner] !== inner) inner = outermost[inner];
        outermost[labels[sample]] = label;
        if (inner === label) return;
        outermost[inner] = label;
        area += regions[inner - 1].area;
        pending.push(~inner);
      }
    };
    if (gray[seed] !== level) mismatch();
    meet(seed);
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (next < 0) {
        for (const sample of shores[~next] ?? []) meet(sample);
        shores[~next] = undefined;
      } else {
        for (let i = neighbours(next, connectivity === "full", near) - 1; i > 0; i--)
          if (labels[near[i]] !== label) meet(near[i]);
      }
    }
    if (area !== regions[index].area) mismatch();
    shores[label] = shore;
  }
}

/**
 * For each sample, 1 + the index of the smallest of `regions` that holds it, or 0 if none does. Any choice of one
 * result's regions will do.
 * @example const labels = regionLabels(image, mser(image).regions);
 */
export function regionLabels(image: MserInput, regions: readonly Region[]): Uint32Array<ArrayBuffer> {
  const grid = checkGrid(image);
  if (!Array.isArray(regions))
    reject("INVALID_INPUT", "regions", "an array of regions found by mser", regions);
  for (const [index, region] of regions.entries()) {
    checkObject(`regions[${index}]`, region, "a region found by mser");
    for (const name of ["seed", "level", "area"] as const)
      checkSize(`regions[${index}].${name}`, region[name], 0);
  }
  checkMemory(`Labelling ${grid.dims.join(" × ")} samples`, 14 * grid.samples);
  const gray = new Uint16Array(grid.samples);
  writeGray(grid.image, gray);
  const labels = allocate(Uint32Array, grid.samples);
  const bright = new Uint32Array(grid.samples);
  for (const [polarity, target] of [
    ["dark", labels],
    ["bright", bright],
  ] as const) {
    const order = [...regions.keys()].filter((index) => regions[index].polarity === polarity);
    floodAll(
      gray,
      neighboursIn(grid.dims),
      regions,
      order.sort((a, b) => regions[a].area - regions[b].area),
      target,
    );
  }
  for (let sample = 0; sample < labels.length; sample++) {
    const own = labels[sample];
    const other = bright[sample];
    if (other && (!own || regions[other - 1].area < regions[own - 1].area)) labels[sample] = other;
  }
  return labels;
}
