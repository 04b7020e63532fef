export { fisher, gmmPosteriors } from "./encode";
export { useKernel } from "./generated/kernel";
export { decodeGmm, encodeGmm } from "./model";
export { gmm, gmmAsync } from "./train";
export type * from "./types";
