import type { KernelArena } from "./generated/kernel";
import type { Plan } from "./options";
import { runStages } from "./stages";
import type { CovdetResult } from "./types";

export interface CovdetService {
  detect(plan: Plan): CovdetResult;
}

export function service(arena: KernelArena): CovdetService {
  return { detect: (plan) => runStages(arena, plan) };
}
