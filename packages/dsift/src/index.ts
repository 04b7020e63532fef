export { dsift, dsiftFloat } from "./dsift";
export { useKernel } from "./kernel";
export type { DsiftFeatures, DsiftOptions } from "./types";
