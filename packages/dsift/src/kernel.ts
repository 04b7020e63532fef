import { Kernel } from "@vl/core/authoring";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface DsiftKernel {
  begin(
    image: number,
    width: number,
    height: number,
    cellsX: number,
    cellsY: number,
    directions: number,
    binX: number,
    binY: number,
    tapsX: number,
    tapsY: number,
    cellTaps: number,
    isShared: boolean,
  ): number;
  describeRow(
    job: number,
    left: number,
    top: number,
    step: number,
    count: number,
    asBytes: boolean,
    descriptors: number,
    norms: number,
  ): void;
}

export const kernel: Kernel<DsiftKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/dsift/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
