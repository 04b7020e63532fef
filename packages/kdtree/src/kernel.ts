import { Kernel } from "@vl/core/authoring";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface KdtreeKernel {
  buildTree(
    points: number,
    count: number,
    cols: number,
    rowBytes: number,
    valueBytes: number,
    candidates: number,
    byMean: boolean,
    seed: number,
    order: number,
    axes: number,
    lowSizes: number,
    thresholds: number,
  ): void;
  newForest(
    points: number,
    count: number,
    rowBytes: number,
    valueBytes: number,
    isL1: boolean,
    trees: number,
  ): number;
  linkTree(
    forest: number,
    tree: number,
    cols: number,
    order: number,
    axes: number,
    lowSizes: number,
    thresholds: number,
  ): void;
  search(
    forest: number,
    queries: number,
    count: number,
    k: number,
    budget: number,
    distances: number,
    indices: number,
  ): number;
}

export const kernel: Kernel<KdtreeKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/kdtree/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
