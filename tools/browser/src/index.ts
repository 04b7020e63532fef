export { drawImage } from "./draw-image";
export { drawBoxes, drawFrames, drawMatches, drawOutline } from "./draw-marks";
export { drawSegments } from "./draw-segments";
export { readImage } from "./read-image";
export type * from "./types";
