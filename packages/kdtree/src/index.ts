export { kdforest } from "./build";
export { useKernel } from "./generated/kernel";
export { decodeKdforest, encodeKdforest } from "./model";
export { kdforestQuery } from "./query";
export type { KdForest, KdforestOptions, KdforestQueryOptions, KdMetric, Neighbors } from "./types";
