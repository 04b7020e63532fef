export { flipHog, hogPermutation } from "./flip";
export { useKernel } from "./generated/kernel";
export { hog, hogFromPolar } from "./hog";
export { hogSize } from "./options";
export { HOG_GLYPH_SIZE, renderHog } from "./render";
export type { HogFeatures, HogOptions, HogPolarOptions, HogSize, HogVariant } from "./types";
