export { useKernel } from "./generated/kernel";
export { type LbpFeatures, type LbpOptions, lbp } from "./lbp";
