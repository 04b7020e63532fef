import { Kernel } from "@vl/core/authoring";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface QuickshiftKernel {
  newField(width: number, height: number, channels: number, kernelSize: number): number;
  setRow(field: number, y: number, samples: number): void;
  measureDensity(field: number): void;
  link(field: number, maxDistance: number, parents: number, lengths: number): void;
  linkMedoids(field: number, parents: number, scores: number): void;
  densityRow(field: number, y: number): number;
}

export const kernel: Kernel<QuickshiftKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/quickshift/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
