export { superpixelsAsync } from "./async";
export { quickshiftEdges } from "./edges";
export { useKernel } from "./generated/kernel";
export { quickshiftLabels } from "./labels";
export { quickshiftMean } from "./mean";
export { quickshift } from "./quickshift";
export { superpixels } from "./superpixels";
export type * from "./types";
