export { hikmeansAssign } from "./assign";
export { useKernel } from "./generated/kernel";
export { decodeHikmeans, encodeHikmeans, hikmeansNode } from "./model";
export { hikmeans } from "./train";
export { hikmeansAsync } from "./train-async";
export type { HikmeansAsyncOptions, HikmeansModel, HikmeansOptions, HikmeansResult } from "./types";
export { hikmeansHistogram, hikmeansWords } from "./words";
