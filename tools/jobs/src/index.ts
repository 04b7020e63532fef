export type { AsyncOptions } from "@vl/core/authoring/workers";
export { alignImages } from "./align/align";
export { alignedImage } from "./align/aligned-image";
export { alignImagesAsync } from "./align/async";
export type * from "./align/types";
export * from "./classify/index";
export * from "./detect/index";
export * from "./search/index";
export type { Stream } from "./work/stream";
