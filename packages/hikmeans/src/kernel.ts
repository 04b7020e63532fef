import { Kernel } from "@vl/core/authoring";
import type { KmeansKernel } from "@vl/core/authoring/kmeans";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface HikmeansKernel extends KmeansKernel {
  loadTree(
    centres: number,
    count: number,
    stride: number,
    depth: number,

    starts: number,
    children: number,
  ): number;
  descend(tree: number, rows: number, count: number, paths: number): void;
}

export const kernel: Kernel<HikmeansKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/hikmeans/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
