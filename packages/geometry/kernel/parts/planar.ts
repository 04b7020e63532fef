import { Job, Planar } from "../job";
import { polish, resample, search } from "../search";

export { newJob, pairUp } from "../job";
export { findNeighbours } from "../neighbours";

export function searchPlanar(
  job: Job,
  most: f64,
  surprise: f64,
  pool: usize,
  poolCount: usize,
  rounds: usize,
): void {
  search<Planar>(job, most, surprise, pool, poolCount, 0, 0);
  resample<Planar>(job, rounds);
}

export function polishPlanar(job: Job, reach: f64): usize {
  return polish<Planar>(job, reach);
}
