export { useKernel } from "./generated/kernel";
export { type LiopOptions, liop } from "./liop";
