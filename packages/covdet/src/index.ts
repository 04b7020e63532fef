export { covdet, covdetAsync, covdetPatches } from "./covdet";
export { useKernel } from "./generated/kernel";
export type * from "./types";
