export type { Hit, SearchOptions } from "@vl/search";
export { groupPhotosAsync, photoCollectionAsync, searchPhotosAsync } from "./async";
export { collectionFromFeatures } from "./collection";
export { photoFeatures } from "./features";
export { groupPhotos } from "./groups";
export { hitOutline } from "./outline";
export { photoCollection } from "./photo-collection";
export { decodeCollection, encodeCollection } from "./saved";
export { searchPhotos } from "./search";
export type {
  Collection,
  CollectionAsyncOptions,
  CollectionOptions,
  GroupAsyncOptions,
  GroupOptions,
  KeptPhoto,
  OriginalOption,
  Photo,
  PhotoFeatures,
  PhotoSearchAsyncOptions,
  PhotoSearchOptions,
  RebuildOptions,
} from "./types";
