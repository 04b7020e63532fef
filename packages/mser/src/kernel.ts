import { Kernel } from "@vl/core/authoring";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface MserKernel {
  findRegions(
    image: number,
    sampleBytes: number,
    samples: number,
    dims: number,
    axes: number,
    fullConnectivity: boolean,
    delta: number,
    minPixels: number,
    maxPixels: number,
    maxVariation: number,
    minDiversity: number,
    stats: number,
  ): number;
  invert(image: number, bytes: number): void;
}

export const kernel: Kernel<MserKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/mser/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
