import type { Image, Matrix, Progress } from "@vl/core";
import type {
  AsyncOptions,
  Collection,
  Hit,
  OriginalOption,
  Photo,
  PhotoSearchAsyncOptions,
  Stream,
} from "@vl/jobs";
import type { BandOptions, PathLike, WarningOption } from "@vl/node";

/** The options of `openPhotoIndex`. */
export interface OpenOptions extends WarningOption {
  /** Whether to make the index if it does not exist. Default false. */
  create?: boolean;
}

/** The options of the methods that change an index. */
export interface ChangeOptions extends AsyncOptions {
  /** Is called as the work advances. */
  onProgress?: (progress: Progress) => void;
}

/** The options of `addFiles`. */
export interface AddFilesOptions extends ChangeOptions, BandOptions {
  /** Globs of files and folders to leave out, as `imageFiles` takes them. */
  exclude?: string | readonly string[];
  /** Whether to remove the photos in the given folders whose files are gone. Default false. */
  prune?: boolean;
}

/** What `addFiles` did with the files that it was given. */
export interface FilesAdded {
  /** The new and the changed files. */
  added: number;
  unchanged: number;
  /** The files that could not be read. Each gets a warning, and the rest are added. */
  failed: number;
  /** By `prune`. */
  removed: number;
}

/** What `remove` took out, and what it did not find. */
export interface Removed {
  removed: number;
  /** Those of the given ids that the index does not have. */
  missing: string[];
}

/** Photos that can be added, removed and searched, by several processes at once. */
export interface PhotoIndex {
  /** Where it is, without any password. */
  readonly location: string;
  /** Adds photos under ids of your own. A later id replaces an earlier one. `added` counts the distinct ids. */
  add(photos: Stream<Photo & OriginalOption>, options?: ChangeOptions): Promise<{ added: number }>;
  /** Adds the new and changed images among files and folders. Their ids are their paths. */
  addFiles(paths: PathLike | readonly PathLike[], options?: AddFilesOptions): Promise<FilesAdded>;
  /** Takes out photos by their ids. A folder's path stands for all the files that were added from it. */
  remove(ids: string | Iterable<string>, options?: ChangeOptions): Promise<Removed>;
  /** As `searchPhotosAsync`: trust the `verified` hits, which come first. */
  search(image: Image, options?: PhotoSearchAsyncOptions): Promise<Hit[]>;
  /** As `hitOutline`: where the corners of a hit's photo lie in the query. Null too if it has been removed since. */
  outline(hit: Hit): Promise<Matrix<Float64Array> | null>;
  /** The number of photos. */
  count(): Promise<number>;
  /** The ids of photos that show the same thing, in groups of two or more, largest first. SQLite only. */
  groups(options?: ChangeOptions): Promise<string[][]>;
  /** All the photos in memory, for `searchPhotos` or `encodeCollection`. SQLite only. */
  toCollection(): Promise<Collection>;
  /** Waits for the calls that are still running. */
  close(): Promise<void>;
}
