export { useKernel } from "../generated/kernel";
export { type DistanceTransformOptions, distanceTransform } from "./distance-transform";
export {
  type ColumnFilterOptions,
  type ConvolveOptions,
  convolveColumns,
  triangularFilter,
} from "./filters";
export { gradient, polarGradient } from "./gradient";
export type { FloatImage } from "./input";
export { integralImage } from "./integral";
export { type ResizeSize, resize } from "./resize";
export { smooth } from "./smooth";
