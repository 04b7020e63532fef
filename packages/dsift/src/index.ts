export { dsift, dsiftFloat } from "./dsift";
export { useKernel } from "./generated/kernel";
export { phow } from "./phow";
export type { DsiftFeatures, DsiftOptions, PhowColor, PhowFeatures, PhowOptions } from "./types";
