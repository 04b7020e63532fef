export { kmeansAssign } from "./assign";
export { useKernel } from "./generated/kernel";
export { decodeKmeans, encodeKmeans } from "./model";
export { kmeans, kmeansAsync } from "./train";
export type * from "./types";
export { vlad } from "./vlad";
