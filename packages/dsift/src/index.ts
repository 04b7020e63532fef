export { dsift, dsiftFloat } from "./dsift";
export { useKernel } from "./generated/kernel";
export type { DsiftFeatures, DsiftOptions } from "./types";
