import type { Image, Progress } from "@vl/core";
import {
  allocateCopy,
  checkImage,
  checkIterable,
  checkOptionNames,
  checkSynchronous,
} from "@vl/core/authoring";
import { keptModel } from "@vl/core/authoring/workers";
import { searchIndex, type Vocabulary, visualWords, type WordImage } from "@vl/search";
import { all, one, runHere, type Steps, task } from "../work/steps";
import { knownLength } from "../work/stream";
import type { Size } from "../working-image";
import { checkId, readOptions, TRAINING_SHARE, wordImageOf } from "./collection";
import { describe } from "./features";
import type { Collection, CollectionOptions, Photo, PhotoFeatures } from "./types";
import { trainVocabulary } from "./vocabulary";

export const PHOTO_SHAPE = "{ id, image }";
export const COLLECTION_OPTION_NAMES = ["seed", "onProgress"] as const;
/** For progress: the share of the work that finding features takes. */
export const FEATURES_SHARE = 0.85;
const PHOTOS_PER_TASK = 4;

export interface CheckedPhoto {
  id: string;
  image: Required<Image>;
  /** What messages call the image. */
  name: string;
  /** Of the photo, if the image is a reduced copy. */
  size?: Size;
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

export function describePhoto({ id, image, name, size }: CheckedPhoto): DescribedPhoto {
  return { id, features: describe(name, image, size ?? { width: image.width, height: image.height }) };
}

export function wordsOfPhoto(vocabulary: Vocabulary, features: PhotoFeatures): Uint32Array {
  return visualWords(vocabulary, features).words;
}

/** The words of some photos. Their frames stay float32, which halves what is held. */
export function wordImagesOf(vocabulary: Collection["vocabulary"], photos: DescribedPhoto[]): WordImage[] {
  return photos.map(({ id, features }) => ({
    ...wordImageOf(vocabulary, id, features),
    frames: vocabulary ? features.frames : undefined,
  }));
}

/** `collectionFromFeatures` for photos that are all at hand. `onShare` hears how much is done, from 0 to 1. */
export function* collect(
  described: DescribedPhoto[],
  seed: number,
  onShare: (share: number) => void,
): Steps<Collection> {
  const photos = [...new Map(described.map((photo) => [photo.id, photo])).values()];
  const kept = photos.map(({ id, features }) => ({ id, count: features.frames.rows, read: () => features }));
  const vocabulary = yield* trainVocabulary(kept, seed, (share) => onShare(share * TRAINING_SHARE));
  const model = vocabulary && keptModel(vocabulary, [], (same) => ({ ...same }));
  const batches = Array.from({ length: Math.ceil(photos.length / PHOTOS_PER_TASK) }, (_, at) =>
    photos.slice(at * PHOTOS_PER_TASK, (at + 1) * PHOTOS_PER_TASK),
  );
  let done = 0;
  const advance = (): void => onShare(TRAINING_SHARE + (done++ / batches.length) * (1 - TRAINING_SHARE));
  const words = yield* all(
    batches.map((batch) => ({ ...task(wordImagesOf, model, batch), spent: batch })),
    advance,
  );
  const images = words.flat();
  const index = yield* one({ ...task(searchIndex, images), spent: images });
  const sizes = allocateCopy(
    Uint32Array,
    photos.flatMap(({ features }) => [features.width, features.height]),
  );
  onShare(1);
  return { vocabulary, index, sizes, untrained: 0 };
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
  return runHere(
    collect(described, seed, (share) => onProgress(progressAfterFeatures(described.length, share))),
  );
}
