import type { KernelArena } from "./generated/kernel";
import { type Problem, solve } from "./solve";

export interface KmeansService {
  solve(problem: Problem): ReturnType<typeof solve>;
}

export function service(arena: KernelArena, advance: (amount: number) => void): KmeansService {
  return { solve: (problem) => solve(arena, problem, advance) };
}
