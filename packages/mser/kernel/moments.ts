// Seeds, bounds and exact moments of the regions.
//
// A region's result is 8-byte fields: level, area, variation, parent, seed; then a minimum, a maximum and a
// mean per axis; then the upper triangle of the covariance. They are i64 sums until `finish` makes doubles.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { bump, get, set } from "@vl/core/kernel/array";
import { nextRow } from "./grid";
import { levelStartsOf, Region, regionAt, Search } from "./layout";

const HEADER_FIELDS: usize = 5;

function fieldCount(axes: usize): usize {
  return HEADER_FIELDS + 3 * axes + (axes * (axes + 1)) / 2;
}

/** Results are in the reverse order of `job.regions`. */
function resultIndex(job: Search, region: usize): usize {
  return job.regionCount - 1 - region;
}

/** The address of a region's first minimum. */
function sumsOf(job: Search, region: usize): usize {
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
function addRun(sums: usize, axes: usize, position: usize, x: i64, length: i64): void {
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
function addPlaneRun(sums: usize, x: i64, y: i64, length: i64): void {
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

function findSeed<T>(job: Search, region: Region, start: usize, end: usize): void {
  for (let sample = start; sample < end; sample++) {
    if (<u32>get<T>(job.image, sample) !== region.level) continue;
    region.seed = <i32>sample;
    return;
  }
}

/** Splits a row where its smallest enclosing region changes. Writes (x, region) pairs, and returns their end. */
function listRuns<T>(job: Search, row: usize, cursors: usize, runs: usize): usize {
  const samples = job.image + row * sizeof<T>();
  const width = job.width;
  const byLevel = job.byLevel;
  let end = runs;
  let running = -1;
  for (let x: usize = 0; x < width; x++) {
    const region = get<i32>(byLevel, bump<u32>(cursors, <usize>get<T>(samples, x), 1));
    store<u32>(end, x);
    store<i32>(end, region, 4);
    end += usize(region !== running) << 3;
    running = region;
  }
  store<u32>(end, width);
  return end;
}

/** Replaces a block's nodes with their regions. In this order the reads overlap, and leave the block in the cache. */
function lookUpRegions(job: Search, first: usize): void {
  const regionOf = job.regionOf;
  const end = job.byLevel + min(first + job.blockSamples, job.samples) * 4;
  for (let at = job.byLevel + first * 4; at < end; at += 4) store<i32>(at, get<i32>(regionOf, load<u32>(at)));
}

/** Gives each run of samples to the smallest region that holds it. */
function sweep<T>(job: Search): void {
  const axes = job.axes;
  const position = reserveZeros<u32>(axes);
  const runs = reserveArray<u64>(job.width + 1);
  const firstSums = sumsOf(job, 0);
  const resultBytes = fieldCount(axes) * 8;
  for (let row: usize = 0; row < job.samples; row += job.width) {
    if (row % job.blockSamples === 0) lookUpRegions(job, row);
    // The starts have no further use, so they serve as cursors.
    const cursors = levelStartsOf(job, row / job.blockSamples);
    for (let run = runs, end = listRuns<T>(job, row, cursors, runs); run < end; run += 8) {
      const index = load<i32>(run, 4);
      if (index < 0) continue;
      const x = load<u32>(run);
      const next = load<u32>(run, 8);
      const sums = firstSums - index * resultBytes;
      if (axes === 2) addPlaneRun(sums, x, get<u32>(position, 1), next - x);
      else addRun(sums, axes, position, x, next - x);
      const region = regionAt(job.regions, index);
      if (region.seed < 0) findSeed<T>(job, region, row + x, row + next);
    }
    nextRow(job, position);
  }
}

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
  set<f64>(header, 3, region.parent < 0 ? -1 : <f64>resultIndex(job, region.parent));
  set<f64>(header, 4, region.seed);
}

export function measureRegions<T>(job: Search): void {
  const count = job.regionCount;
  const axes = job.axes;
  job.results = reserve(<f64>count * <f64>fieldCount(axes) * 8);
  if (count === 0) return;
  memory.fill(job.results, 0, count * fieldCount(axes) * 8);
  for (let region: usize = 0; region < count; region++) {
    for (let axis: usize = 0; axis < axes; axis++) set<i64>(sumsOf(job, region), axis, i64.MAX_VALUE);
  }
  sweep<T>(job);
  for (let region = <i32>count - 1; region >= 0; region--) {
    const parent = regionAt(job.regions, region).parent;
    if (parent >= 0) addToParent(sumsOf(job, parent), sumsOf(job, region), axes);
    finish(job, region);
  }
}
