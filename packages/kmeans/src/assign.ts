import { allocate } from "@vl/core/authoring";
import {
  checkColumns,
  checkVectors,
  type FloatType,
  floatTypeFor,
  Lloyd,
  putVectors,
  type Vectors,
} from "@vl/core/authoring/dense";
import { type KernelArena, kernel } from "./generated/kernel";
import { checkModel } from "./model";
import type { KmeansModel, VectorsLike } from "./types";

/** Rows in the kernel, each with its nearest centre. */
export interface Assigned {
  arena: KernelArena;
  address: number;
  vectors: Vectors;
  Type: FloatType;
  lloyd: Lloyd;
}

/** Calls `use`, unless there are no rows. */
export function withAssigned(
  job: string,
  model: ReturnType<typeof checkModel>,
  vectors: Vectors,
  use: (assigned: Assigned) => void,
): void {
  const { centers, metric } = model;
  checkColumns(vectors, centers.cols);
  if (vectors.rows === 0) return;
  kernel.run(`${job} on ${vectors.rows} × ${vectors.cols}`, (arena) => {
    const Type = floatTypeFor(vectors, centers);
    const table = { arena, address: putVectors(arena, "data", vectors, Type), vectors, Type };
    const lloyd = new Lloyd(table, centers.rows, metric, true);
    lloyd.startFrom(centers);
    lloyd.assign();
    use({ ...table, lloyd });
  });
}

/**
 * The nearest centre of each vector; VLFeat calls this "quantize".
 * @example const words = kmeansAssign(model, descriptors);
 */
export function kmeansAssign(model: KmeansModel, data: VectorsLike): Uint32Array<ArrayBuffer> {
  const checked = checkModel(model);
  const vectors = checkVectors("data", data);
  const assignments = allocate(Uint32Array, vectors.rows);
  withAssigned("kmeansAssign", checked, vectors, ({ lloyd }) => assignments.set(lloyd.assigned()));
  return assignments;
}
