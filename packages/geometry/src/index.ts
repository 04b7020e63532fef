export { fitAffine, fitHomography, fitSimilarity, solveTransform } from "./fit";
export { fitFundamental } from "./fundamental";
export { useKernel } from "./generated/kernel";
export { composeTransforms, invertTransform, transformPoints } from "./transform";
export type * from "./types";
export { warpImage } from "./warp";
