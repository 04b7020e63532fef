export { ikmeansAssign } from "./assign";
export { useKernel } from "./generated/kernel";
export { decodeIkmeans, encodeIkmeans } from "./model";
export { ikmeans } from "./train";
export { ikmeansAsync } from "./train-async";
export type { IkmeansAsyncOptions, IkmeansModel, IkmeansOptions, IkmeansResult } from "./types";
