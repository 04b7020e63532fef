export { openPhotoIndex } from "./photo-index";
export type * from "./types";
