import type { Image, Progress } from "@vl/core";
import { checkImage, checkIterable, checkOptionNames, checkSynchronous } from "@vl/core/authoring";
import { knownLength } from "../work/stream";
import { checkId, collectionFromFeatures, readOptions } from "./collection";
import { describe } from "./features";
import type { Collection, CollectionOptions, Photo, PhotoFeatures } from "./types";

export const PHOTO_SHAPE = "{ id, image }";
export const COLLECTION_OPTION_NAMES = ["seed", "onProgress"] as const;
/** For progress: the share of the work that finding features takes. */
export const FEATURES_SHARE = 0.85;

export interface CheckedPhoto {
  id: string;
  image: Required<Image>;
  /** What messages call the image. */
  name: string;
}

export interface DescribedPhoto {
  id: string;
  features: PhotoFeatures;
}

export function checkPhoto(photo: Photo, index: number): CheckedPhoto {
  checkId(`photos[${index}]`, photo, PHOTO_SHAPE);
  const name = `photos[${index}].image`;
  return { id: photo.id, image: checkImage(name, photo.image), name };
}

export function describePhoto({ id, image, name }: CheckedPhoto): DescribedPhoto {
  return { id, features: describe(name, image, { width: image.width, height: image.height }) };
}

/** `onShare` hears how much of this work is done, from 0 to 1. */
export function collect(
  photos: DescribedPhoto[],
  seed: number,
  onShare: (share: number) => void,
): Collection {
  const kept = photos.map(({ id, features }) => ({ id, count: features.frames.rows, read: () => features }));
  return collectionFromFeatures(kept, { seed, onProgress: ({ done, total }) => onShare(done / total) });
}

/** The progress, in photos, once all have their features and this share of `collect` is done. */
export function progressAfterFeatures(photos: number, share: number): Progress {
  return { done: photos * (FEATURES_SHARE + share * (1 - FEATURES_SHARE)), total: photos };
}

/**
 * Makes photos searchable. It takes them one at a time and keeps no pixels, so a generator can decode them as they
 * are needed. A later id replaces an earlier one. Progress is in photos; if `photos` has no length, its total grows.
 * @example const collection = photoCollection([{ id: "cover.jpg", image }]);
 */
export function photoCollection(photos: Iterable<Photo>, options: CollectionOptions = {}): Collection {
  checkSynchronous("photoCollection", options);
  checkOptionNames(options, COLLECTION_OPTION_NAMES);
  const { seed, onProgress } = readOptions(options);
  checkIterable("photos", photos, PHOTO_SHAPE, "photoCollectionAsync");
  const described: DescribedPhoto[] = [];
  for (const photo of photos) {
    described.push(describePhoto(checkPhoto(photo, described.length)));
    onProgress({ done: described.length * FEATURES_SHARE, total: knownLength(photos) ?? described.length });
  }
  return collect(described, seed, (share) => onProgress(progressAfterFeatures(described.length, share)));
}
