// The steps of the index, for vl's own tools. None of this is promised to stay.
export { removePhotos } from "./changes";
export { pruneFolders, storeFiles } from "./files/add";
export { type ChangedFile, describeFile } from "./files/describe";
export { groupsOf } from "./groups";
export { openStore } from "./open-store";
export { outlineInStore, searchStore } from "./search";
export { type Arrival, PROGRAM } from "./store/photo";
export type { Store, Work } from "./store/store";
