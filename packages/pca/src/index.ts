export { useKernel } from "./generated/kernel";
export { decodePca, encodePca } from "./model";
export { pca } from "./pca";
export { pcaProject } from "./project";
export type * from "./types";
