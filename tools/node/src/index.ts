export { readArray, readLabelledArray, writeArray } from "./array-files";
export { imageFiles } from "./image-files";
export { labelledFiles } from "./labelled-files";
export { readAnnotations } from "./read-annotations";
export { type ImageSource, readImage, readVolume } from "./read-image";
export type * from "./types";
export { writeImage } from "./write-image";
