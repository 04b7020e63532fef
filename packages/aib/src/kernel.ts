import { Kernel } from "@vl/core/authoring";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface AibKernel {
  begin(
    rows: number,
    count: number,
    labels: number,
    nodes: number,
    nextNode: number,
    parents: number,
    mergeLosses: number,
  ): number;
  findFirstPartners(job: number, first: number, count: number): void;
  merge(job: number, count: number): void;
}

export const kernel: Kernel<AibKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/aib/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
