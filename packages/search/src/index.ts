export { searchIndex } from "./build";
export { useKernel } from "./generated/kernel";
export { indexedImages, mergeSearchIndexes } from "./merge";
export { decodeSearchIndex, encodeSearchIndex } from "./saved";
export { search } from "./search";
export type * from "./types";
export { visualWords } from "./words";
