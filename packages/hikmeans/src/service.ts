import { type Matrix, Random, type RandomState } from "@vl/core";
import { type ShardService, shardService } from "@vl/core/authoring/kmeans";
import type { TrainKernelArena } from "./generated/kernel";
import { growTree, type Nodes, type Shape } from "./grow";

export interface HikmeansService extends ShardService {
  growTree(matrix: Matrix<Uint8Array>, shape: Shape, state: RandomState): Nodes & { paths: Uint32Array };
}

export function service(arena: TrainKernelArena, advance: (amount: number) => void): HikmeansService {
  return {
    ...shardService(arena),
    growTree(matrix, shape, state) {
      const paths = new Uint32Array(matrix.rows * shape.depth);
      return { ...growTree(arena, matrix, shape, Random.fromState(state), paths, advance), paths };
    },
  };
}
