import type { Matrix } from "@vl/core";
import { putTable, type ShardService, shardService } from "@vl/core/authoring/kmeans";
import type { TrainKernelArena } from "./generated/kernel";
import { spreadStart } from "./start";

export interface IkmeansService extends ShardService {
  spreadStart(matrix: Matrix<Uint8Array>, draws: Float64Array): Uint8Array;
}

export function service(arena: TrainKernelArena): IkmeansService {
  return {
    ...shardService(arena),
    spreadStart(matrix, draws) {
      const table = putTable(arena, matrix);
      const start = spreadStart(table, matrix, draws);
      arena.release(table.address);
      return start;
    },
  };
}
