export { blurRows } from "@vl/core/kernel/blur";
export { grayRow, isRowWithin, subsampleRow } from "@vl/core/kernel/gray-rows";
export { describePatch, orientationHistogram, weighPatch } from "./measure";
export { exactSecondMoments, secondMoments } from "./moments";
export { samplePatch } from "./patch";
export { findPeaks } from "./peaks";
export { divideRow, doubleRows } from "./resample";
export { differenceResponse, gradientProducts, harrisResponse, hessianResponse } from "./response";
