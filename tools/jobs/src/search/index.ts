export type { Hit, SearchOptions } from "@vl/search";
export { collectionFromFeatures, photoCollection } from "./collection";
export { photoFeatures } from "./features";
export { groupPhotos } from "./groups";
export { decodeCollection, encodeCollection } from "./saved";
export { hitOutline, searchPhotos } from "./search";
export type * from "./types";
