import { Kernel } from "@vl/core/authoring";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface HogKernel {
  begin(
    width: number,
    height: number,
    cellSize: number,
    orientations: number,
    period: number,
    bilinear: boolean,
    transposed: boolean,
    limit: number,
  ): number;
  addImageRows(
    job: number,
    pixels: number,
    rows: number,
    sampleBytes: number,
    channels: number,
    slopes: number,
  ): boolean;
  addPolarRows(job: number, moduli: number, angles: number, rows: number): boolean;
  finish(job: number, isUoctti: boolean, dimension: number): number;
}

export const kernel: Kernel<HogKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/hog/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
