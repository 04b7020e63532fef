import type { Matrix } from "@vl/core";
import { serve } from "@vl/core/authoring/workers";
import type { AibKernel } from "./kernel";
import { mergeAll } from "./merge";
import type { AibTree, Cells } from "./types";

export interface AibService {
  mergeAll(matrix: Matrix<Cells>, clusterNull: boolean): AibTree;
}

serve<AibKernel>(
  (arena, advance): AibService => ({
    mergeAll: (matrix, clusterNull) => mergeAll(arena, matrix, clusterNull, advance),
  }),
);
