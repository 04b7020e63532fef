import { Kernel } from "@vl/core/authoring";
import type { KmeansKernel } from "@vl/core/authoring/kmeans";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface IkmeansKernel extends KmeansKernel {
  panelOf(rows: number, count: number, stride: number): number;
  findNearest(panel: number, k: number, rows: number, count: number, nearest: number): void;
  lowerDistances(table: number, stride: number, count: number, chosen: number, least: number): number;
}

export const kernel: Kernel<IkmeansKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/ikmeans/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
