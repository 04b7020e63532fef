export { aib } from "./aib";
export { aibAsync } from "./aib-async";
export { aibHistogram, aibTable } from "./counts";
export { aibCut } from "./cut";
export { useKernel } from "./generated/kernel";
export { decodeAib, encodeAib } from "./tree";
export type { AibAsyncOptions, AibOptions, AibTable, AibTree } from "./types";
