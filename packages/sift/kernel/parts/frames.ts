// The steps of SIFT, which src/sweep.ts and src/features.ts put in order, a band of rows at a time.
export { blurRows } from "@vl/core/kernel/blur";
export { grayRow, subsampleRow } from "@vl/core/kernel/gray-rows";
export { describe } from "../describe";
export { detect } from "../detect";
export { newLevel } from "../level";
export { orient } from "../orient";
export { doubleRows } from "../resample";
