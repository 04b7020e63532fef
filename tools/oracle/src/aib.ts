import type { Matrix } from "@vl/core";
import { native, readArray, Struct } from "./native";

const AIB = new Struct({
  nodes: "void *",
  entries: "uint32_t",
  beta: "void *",
  partners: "void *",
  which: "void *",
  whichCount: "uint32_t",
  joint: "void *",
  rowSums: "void *",
  columnSums: "void *",
  values: "uint32_t",
  labels: "uint32_t",
  parents: "void *",
  costs: "void *",
});

/** VLFeat's tree, with -1 for the root and for unused nodes, and the costs of the merges that happened. */
export function nativeAib({ data, rows, cols }: Matrix<ArrayLike<number>>): {
  parents: Int32Array;
  costs: Float64Array;
} {
  // VLFeat keeps this pointer between calls, and overwrites what it points to.
  const table = new Float64Array(new ArrayBuffer(8 * rows * cols));
  table.set(data);
  const aib = native("void *vl_aib_new(double *, uint32_t, uint32_t)")(table, rows, cols);
  native("void vl_aib_process(void *)")(aib);
  const parents = readArray(Int32Array, AIB.get(aib, "parents"), 2 * rows - 1).map((parent) =>
    parent === 0 || parent === 2 * rows ? -1 : parent,
  );
  const costs = readArray(Float64Array, AIB.get(aib, "costs"), table.length / cols).filter(Number.isFinite);
  native("void vl_aib_delete(void *)")(aib);
  return { parents, costs };
}
