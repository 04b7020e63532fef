import type { Image, Matrix, Progress } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import type { Transform } from "@vl/geometry";
import type { HikmeansModel } from "@vl/hikmeans";
import type { SearchIndex, SearchOptions } from "@vl/search";

/** A photo to index, with the id by which hits name it. */
export interface Photo {
  id: string;
  image: Image;
}

/** Photos that can be searched. It holds no pixels. */
export interface Collection {
  /** Null if no photo has a feature. */
  readonly vocabulary: HikmeansModel | null;
  readonly index: SearchIndex;
  /** A width and a height for each of `index.ids`. */
  readonly sizes: Uint32Array<ArrayBuffer>;
  /** How many features were added since the vocabulary was trained. */
  readonly untrained: number;
}

/** The options of `photoCollection`. */
export interface CollectionOptions {
  /** Of the vocabulary's training. Default 0. */
  seed?: number;
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

/** All that a collection needs of a photo. */
export interface PhotoFeatures {
  width: number;
  height: number;
  /** x, y, scale and angle, in the full-size photo. */
  frames: Matrix<Float32Array>;
  descriptors: Matrix<Uint8Array>;
}

/** A photo whose features are kept elsewhere, such as in a database, and are read only when they are needed. */
export interface KeptPhoto {
  id: string;
  /** The rows of its features. */
  count: number;
  /** Loads the photo's features. */
  read(): PhotoFeatures;
  /** Whether `previous` holds other features under this id. */
  hasChanged?: boolean;
}

/** The features of one view of a query. */
export interface QueryView {
  frames: Matrix<Float64Array | Float32Array>;
  /** Those of the keypoints to search by. */
  features: { frames: Matrix<Float64Array | Float32Array>; descriptors: Matrix<Uint8Array> };
  /** From the view's pixels to those of the whole query. */
  toFullSize: Transform;
  /** Of the whole query. */
  size: { width: number; height: number };
}

/** The options of `collectionFromFeatures`. */
export interface RebuildOptions extends CollectionOptions {
  /** An earlier collection, whose vocabulary and words are kept until the photos outgrow it. */
  previous?: Collection;
}

/** The options of `groupPhotos`. */
export interface GroupOptions extends Pick<CollectionOptions, "onProgress"> {
  /** A photo's `photoFeatures`, if they were kept. They find mirrored copies, and more distant ones than the collection's words alone. */
  featuresOf?: (id: string) => PhotoFeatures | undefined;
}

/** The option that says that an image is a reduced copy of a photo. */
export interface OriginalOption {
  /** The photo's own size, if the image is a reduced copy. Results are in its pixels. */
  original?: { width: number; height: number };
}

/** The options of `searchPhotos`. */
export interface PhotoSearchOptions extends SearchOptions, OriginalOption {
  /** Whether to retry with tilted and higher-resolution copies of the query if nothing is verified. Default true; false suits live video. */
  thorough?: boolean;
  /** Whether to find mirror images too. Their `matrix` has a negative determinant. Default: `thorough`. */
  mirror?: boolean;
  /** Counts the views of the query that have been tried. It jumps to the end once one is verified. */
  onProgress?: (progress: Progress) => void;
}

/** The options of `photoCollectionAsync`. */
export interface CollectionAsyncOptions extends CollectionOptions, AsyncOptions {}

/** The options of `searchPhotosAsync`. */
export interface PhotoSearchAsyncOptions extends PhotoSearchOptions, AsyncOptions {}

/** The options of `groupPhotosAsync`. */
export interface GroupAsyncOptions extends GroupOptions, AsyncOptions {}
