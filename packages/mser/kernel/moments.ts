// Seeds, bounds and exact moments of the regions.
//
// A region's result is 8-byte fields: level, area, variation, parent, seed; then a minimum, a maximum and a
// mean per axis; then the upper triangle of the covariance. They are i64 sums until `finish` makes doubles.
import { reserveZeroBytes } from "@vl/core/kernel/arena";
import { bump, get, set } from "@vl/core/kernel/array";
import { levelAt, regionAt, Search } from "./layout";

const HEADER_FIELDS: usize = 5;
export const PARENT_FIELD: usize = 3;

export function fieldCount(axes: usize): usize {
  return HEADER_FIELDS + 3 * axes + (axes * (axes + 1)) / 2;
}

/** Results are in the reverse order of `job.regions`, so this also gives a result's region. */
export function resultIndex(job: Search, region: usize): usize {
  return job.regionCount - 1 - region;
}

/** The address of a region's first minimum. */
export function sumsOf(job: Search, region: usize): usize {
  return job.results + (resultIndex(job, region) * fieldCount(job.axes) + HEADER_FIELDS) * 8;
}

function widen(sums: usize, axes: usize, axis: usize, low: i64, high: i64): void {
  set<i64>(sums, axis, min(get<i64>(sums, axis), low));
  set<i64>(sums, axes + axis, max(get<i64>(sums, axes + axis), high));
}

function sumOfSquaresBelow(count: i64): i64 {
  // The product is a multiple of 6, and multiplying by the inverse of 3 modulo 2⁶⁴ is faster than dividing.
  return (((count - 1) * count) >> 1) * (2 * count - 1) * <i64>0xaaaaaaaaaaaaaaab;
}

/** Adds `length` samples from `x` on, in the row at `position`. */
export function addRun(sums: usize, axes: usize, position: usize, x: i64, length: i64): void {
  const products = 3 * axes;
  const steps = ((length - 1) * length) >> 1;
  const sumX = length * x + steps;
  widen(sums, axes, 0, x, x + length - 1);
  bump<i64>(sums, 2 * axes, sumX);
  bump<i64>(sums, products, x * (sumX + steps) + sumOfSquaresBelow(length));
  let product = products + axes;
  for (let axis: usize = 1; axis < axes; axis++) {
    const coordinate: i64 = get<u32>(position, axis);
    widen(sums, axes, axis, coordinate, coordinate);
    bump<i64>(sums, 2 * axes + axis, length * coordinate);
    bump<i64>(sums, products + axis, sumX * coordinate);
    for (let other = axis; other < axes; other++) {
      bump<i64>(sums, product++, length * coordinate * get<u32>(position, other));
    }
  }
}

/** `addRun` for two axes, without its loops. */
export function addPlaneRun(sums: usize, x: i64, y: i64, length: i64): void {
  const steps = ((length - 1) * length) >> 1;
  const sumX = length * x + steps;
  widen(sums, 2, 0, x, x + length - 1);
  widen(sums, 2, 1, y, y);
  bump<i64>(sums, 4, sumX);
  bump<i64>(sums, 5, length * y);
  bump<i64>(sums, 6, x * (sumX + steps) + sumOfSquaresBelow(length));
  bump<i64>(sums, 7, sumX * y);
  bump<i64>(sums, 8, length * y * y);
}

/** Lowers a region's seed to the first of these samples of it that is at its level. */
export function offerSeeds(job: Search, index: usize, start: usize, end: usize): void {
  const region = regionAt(job.regions, index);
  for (let sample = start; sample < end && sample < region.seed; sample++) {
    if (levelAt(job, sample) === region.level) region.seed = <u32>sample;
  }
}

/** @apart */
function addToParent(parent: usize, child: usize, axes: usize): void {
  for (let axis: usize = 0; axis < axes; axis++) {
    widen(parent, axes, axis, get<i64>(child, axis), get<i64>(child, axes + axis));
  }
  for (let field = axes * 2; field < fieldCount(axes) - HEADER_FIELDS; field++) {
    bump<i64>(parent, field, get<i64>(child, field));
  }
}

/** Centres the sums on the whole number nearest the mean, in integers, so that nothing cancels in floats. */
function finishCovariance(sums: usize, axes: usize, area: i64): void {
  let product = 3 * axes;
  for (let a: usize = 0; a < axes; a++) {
    const sumA = get<i64>(sums, 2 * axes + a);
    const centreA = (sumA + (area >> 1)) / area;
    const restA = sumA - centreA * area;
    for (let b = a; b < axes; b++, product++) {
      const sumB = get<i64>(sums, 2 * axes + b);
      const centreB = (sumB + (area >> 1)) / area;
      const restB = sumB - centreB * area;
      const centred = get<i64>(sums, product) - centreA * sumB - centreB * restA;
      set<f64>(sums, product, (<f64>centred - <f64>(restA * restB) / <f64>area) / <f64>area);
    }
  }
}

/** @apart */
function finish(job: Search, index: usize): void {
  const axes = job.axes;
  const region = regionAt(job.regions, index);
  const sums = sumsOf(job, index);
  finishCovariance(sums, axes, region.area);
  for (let field: usize = 0; field < 3 * axes; field++) {
    set<f64>(sums, field, <f64>get<i64>(sums, field) / (field < 2 * axes ? 1 : <f64>region.area));
  }
  const header = sums - HEADER_FIELDS * 8;
  set<f64>(header, 0, region.level);
  set<f64>(header, 1, region.area);
  set<f64>(header, 2, region.variation);
  set<f64>(header, PARENT_FIELD, region.parent < 0 ? -1 : <f64>resultIndex(job, region.parent));
  set<f64>(header, 4, region.seed);
}

export function beginMoments(job: Search): void {
  const count = job.regionCount;
  const axes = job.axes;
  job.results = reserveZeroBytes(<f64>count * <f64>fieldCount(axes) * 8);
  for (let region: usize = 0; region < count; region++) {
    for (let axis: usize = 0; axis < axes; axis++) set<i64>(sumsOf(job, region), axis, i64.MAX_VALUE);
  }
}

/** Once every run is added: turns the sums into results. */
export function finishMoments(job: Search): void {
  for (let region = <i32>job.regionCount - 1; region >= 0; region--) {
    const parent = regionAt(job.regions, region).parent;
    if (parent >= 0) addToParent(sumsOf(job, parent), sumsOf(job, region), job.axes);
    finish(job, region);
  }
}
