import { Epipolar, Job } from "../job";
import { polish, resample, search } from "../search";

export { newJob, pairUp } from "../job";
export { findNeighbours } from "../neighbours";
export { polishPlanar, searchPlanar } from "./planar";

export function searchEpipolar(
  job: Job,
  most: f64,
  surprise: f64,
  pool: usize,
  poolCount: usize,
  plane: usize,
  known: usize,
  rounds: usize,
): void {
  search<Epipolar>(job, most, surprise, pool, poolCount, plane, known);
  resample<Epipolar>(job, rounds);
}

export function polishEpipolar(job: Job, reach: f64): usize {
  return polish<Epipolar>(job, reach);
}
