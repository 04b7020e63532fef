export { type Ellipse, regionEllipse } from "./ellipse";
export { useKernel } from "./kernel";
export { mser } from "./mser";
export { regionPixels } from "./pixels";
export type { Connectivity, MserInput, MserOptions, MserResult, MserStats, Polarity, Region } from "./types";
