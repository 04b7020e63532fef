export { siftAsync } from "./async";
export { describeSift, describeSiftFloat, describeSiftFromPolar } from "./describe";
export { useKernel } from "./generated/kernel";
export { matchDescriptors } from "./match";
export { describeRegions } from "./regions";
export { siftScaleSpace } from "./scale-space";
export { sift, siftFloat } from "./sift";
export type * from "./types";
