export { mserAsync } from "./async";
export { type Ellipse, regionEllipse } from "./ellipse";
export { useKernel } from "./generated/kernel";
export { regionLabels } from "./labels";
export { mser } from "./mser";
export { regionPixels } from "./pixels";
export type {
  Connectivity,
  MserAsyncOptions,
  MserInput,
  MserOptions,
  MserResult,
  MserStats,
  Polarity,
  Region,
} from "./types";
