// What the index asks of a database. The photos' features are the truth, and all else is derived from them.
import type { Collection, Hit, PhotoFeatures, SearchOptions } from "@vl/jobs";
import type { QueryView, Runner } from "@vl/jobs/internal";
import type { PhotoPaths } from "./paths";
import type { Arrival, StoredPhoto } from "./photo";

/** How a long step runs. */
export interface Work {
  runner: Runner;
  /** Hears how much of it is done, from 0 to 1. */
  onShare: (share: number) => void;
}

/** A collection whose ids are those that a search gives. */
export interface Whole {
  collection: Collection;
  featuresOf(id: string): PhotoFeatures | undefined;
}

export interface Store {
  /** The location, without a password. */
  readonly name: string;
  readonly paths: PhotoPaths;
  /** Throws, so that no photo is described in vain. */
  checkWritable(): Promise<void>;
  count(): Promise<number>;
  /** The photos that have these keys. */
  find(keys: string[]): Promise<StoredPhoto[]>;
  /** The photos whose keys start with `prefix`. */
  list(prefix: string): Promise<StoredPhoto[]>;
  sizeOf(key: string): Promise<{ width: number; height: number } | undefined>;
  /** The keys must differ from each other. */
  put(arrivals: Arrival[], work: Work): Promise<void>;
  remove(keys: string[], work: Work): Promise<void>;
  /** Brings the derived data up to date. While more photos are on their way, it puts off what they would undo. */
  settle(work: Work, areMoreComing: boolean): Promise<void>;
  /** A view's `checkedHits`. */
  lookUp(view: QueryView, ranking: Required<SearchOptions>, work: Work): Promise<Hit[]>;
  /** Throws if `whole` is not on offer. */
  checkWhole(): Promise<void>;
  /** Those of the photos that `isWanted`, in memory. */
  whole(work: Work, isWanted?: (photo: StoredPhoto) => boolean): Promise<Whole>;
  close(): Promise<void>;
}

/** The part of `work` from one share of it to another. */
export function partOf({ runner, onShare }: Work, from: number, to: number): Work {
  return { runner, onShare: (share) => onShare(from + share * (to - from)) };
}

export function inBatches<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}
