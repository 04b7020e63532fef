export { describeSegments, meanImage } from "./describe";
export { useKernel } from "./generated/kernel";
export { segmentOutlines } from "./outline";
export { segmentImage, segmentImageAsync } from "./segment-image";
export { slic } from "./slic";
export type * from "./types";
