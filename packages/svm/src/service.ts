import type { TrainKernelArena } from "./generated/kernel";
import { loadProblem, type Problem, type Solution } from "./solve";

export interface SvmService {
  load(problem: Problem): void;
  solve(team: number[]): Solution[];
}

export function service(arena: TrainKernelArena, advance: (amount: number) => void): SvmService {
  let solve: SvmService["solve"];
  return {
    load: (problem) => {
      solve = loadProblem(arena, problem, advance);
    },
    solve: (team) => solve(team),
  };
}
