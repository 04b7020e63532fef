import type { TrainKernelArena } from "./generated/kernel";
import { type Problem, solve } from "./solve";

export interface GmmService {
  solve(problem: Problem): ReturnType<typeof solve>;
}

export function service(arena: TrainKernelArena, advance: (amount: number) => void): GmmService {
  return { solve: (problem) => solve(arena, problem, advance) };
}
