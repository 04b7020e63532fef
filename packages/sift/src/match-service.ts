import type { MatchKernelArena } from "./generated/kernel";
import { findNearest, type Nearest, type NearestJob } from "./match-search";

export interface MatchService {
  findNearest(job: NearestJob): Nearest;
}

export function matchService(arena: MatchKernelArena): MatchService {
  return { findNearest: (job) => findNearest(arena, job) };
}
