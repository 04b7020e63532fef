export { hogDetect } from "./detect/detect";
export { hogDetectAsync } from "./detect/detect-async";
export { decodeHogDetector, encodeHogDetector } from "./detect/detector";
export { boxOverlap } from "./detect/overlap";
export { HOG_WINDOW_SCALE } from "./detect/pyramid";
export type {
  Box,
  Detection,
  HogDetectAsyncOptions,
  HogDetectOptions,
  HogDetector,
  HogWindowsOptions,
} from "./detect/types";
export { hogWindows } from "./detect/windows";
export { flipHog, hogPermutation } from "./flip";
export { useKernel } from "./generated/kernel";
export { hog, hogFromPolar } from "./hog";
export { hogSize } from "./options";
export { HOG_GLYPH_SIZE, renderHog } from "./render";
export type { HogFeatures, HogOptions, HogPolarOptions, HogSize, HogVariant } from "./types";
