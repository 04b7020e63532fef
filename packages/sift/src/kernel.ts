import { type ByteRowsKernel, Kernel } from "@vl/core/authoring";
import { KERNEL_BASE64, KERNEL_ID } from "./generated/kernel";

/** The exports of kernel/index.ts. */
export interface SiftKernel extends ByteRowsKernel {
  newOctave(width: number, height: number, stride: number, lengths: number, turns: number): number;
  subsample(
    source: number,
    sourceStride: number,
    step: number,
    target: number,
    stride: number,
    width: number,
    height: number,
  ): void;
  double(
    source: number,
    sourceStride: number,
    width: number,
    height: number,
    target: number,
    stride: number,
  ): void;
  blur(octave: number, source: number, target: number, taps: number, radius: number): void;
  detect(octave: number, gaussians: number, level: number, peakThreshold: number, edgeLimit: number): number;
  findGradient(octave: number, plane: number): void;
  orient(octave: number, frame: number, angles: number): number;
  describe(
    octave: number,
    frame: number,
    magnification: number,
    windowSize: number,
    threshold: number,
    isOwnField: boolean,
    asBytes: boolean,
    target: number,
  ): void;
  panelOf(rows: number, count: number, stride: number): number;
  matchBytes(
    panel: number,
    targets: number,
    rows: number,
    first: number,
    count: number,
    results: number,
    reverse: number,
  ): void;
  matchFloats(
    targets: number,
    targetCount: number,
    rows: number,
    count: number,
    bytes: number,
    distances: number,
    padded: number,
    results: number,
    reverse: number,
  ): void;
}

export const kernel: Kernel<SiftKernel> = /* @__PURE__ */ new Kernel(KERNEL_ID, KERNEL_BASE64);

/** Uses a module compiled from `@vl/sift/kernel.wasm`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
  kernel.use(module);
}
