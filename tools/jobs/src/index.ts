export type { AsyncOptions } from "@vl/core/authoring/workers";
export { type Alignment, type AlignOptions, alignImages } from "./align/align";
export { alignedImage } from "./align/aligned-image";
export * from "./detect/index";
export * from "./search/index";
export type { Stream } from "./work/stream";
