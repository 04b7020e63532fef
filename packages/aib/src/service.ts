import type { Matrix } from "@vl/core";
import type { KernelArena } from "./generated/kernel";
import { mergeAll } from "./merge";
import type { AibTree, Cells } from "./types";

export interface AibService {
  mergeAll(matrix: Matrix<Cells>, clusterNull: boolean): AibTree;
}

export function service(arena: KernelArena, advance: (amount: number) => void): AibService {
  return { mergeAll: (matrix, clusterNull) => mergeAll(arena, matrix, clusterNull, advance) };
}
