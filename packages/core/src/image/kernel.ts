import { Kernel } from "../authoring/kernel";
import { KERNEL_BASE64, KERNEL_ID } from "../generated/kernel";

/** The exports of kernel/index.ts. */
export interface ImageKernel {
  smooth(
    isDouble: boolean,
    source: number,
    target: number,
    width: number,
    height: number,
    channels: number,
    tapsX: number,
    radiusX: number,
    tapsY: number,
    radiusY: number,
  ): void;
  filterColumns(
    isDouble: boolean,
    source: number,
    target: number,
    rowBytes: number,
    height: number,
    taps: number,
    count: number,
    first: number,
    step: number,
    padsWithZeros: boolean,
  ): void;
  differentiate(
    isDouble: boolean,
    source: number,
    width: number,
    height: number,
    channels: number,
    xs: number,
    ys: number,
  ): void;
  toPolar(isDouble: boolean, xs: number, ys: number, count: number): void;
}

export const kernel: Kernel<ImageKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/core/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
