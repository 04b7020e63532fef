// The steps of the readers and writers, for vl's own tools. None of this is promised to stay.
export { ANNOTATION_FORMATS, type LabelledPhoto } from "./annotations/annotation";
export { zoomBox } from "./annotations/boxes";
export { type LabelledPicture, readLabelledPicture } from "./annotations/example";
export { listLabelledPhotos } from "./annotations/read";
export { imageOptions, pathOf, pathsOf, warningOption } from "./arguments";
export { isLabelFile, type Labels, readLabelFile, readLabelledTable, readOwnLabels } from "./arrays/labels";
export { isNpy, readNpyHeader } from "./arrays/npy";
export { inChunks, jsonNumberList } from "./arrays/pieces";
export { looksLikeJson, parseTable } from "./arrays/read";
export { finiteNumbers, rejectCell, shapedFor, type Table, wholeNumbers } from "./arrays/table";
export { wholeText } from "./arrays/text";
export { ARRAY_NAME, csvCell, encodeArray } from "./arrays/write";
export { about, causeOf, type Note } from "./faults";
export { ByteReader, readBytes, readHead, withBytes } from "./files/byte-reader";
export { byName, isFolder, type Walk } from "./files/folders";
export { onDisk } from "./files/names";
export { canonical, descriptorOf, isReadOnly, isStream, statsOf } from "./files/paths";
export { type Contents, chunksOf, writeTemporary } from "./files/replace";
export { exclusionOf } from "./image-files";
export { imagesInFolder } from "./images/find";
export { formatOf } from "./images/formats";
export { stretched, toBytes, usedRange } from "./images/levels";
export {
  describeDepth,
  describePicture,
  fullSize,
  hasFloats,
  inverse,
  type Picture,
  type PictureSamples,
  rangeOf,
  type Size,
  sameKind,
  type Zoom,
  zoomOf,
} from "./images/picture";
export { decodePicture, pixelsOf, type ReadOptions } from "./images/read";
export { sharp } from "./images/sharp";
export { readSlices } from "./images/volume";
export { encodePicture, WRITTEN_IMAGE_NAME } from "./images/write";
export type { Numbers } from "./types";
export { brief, counted, listed } from "./wording";
