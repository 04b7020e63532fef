import type { Image } from "@vl/core";
import { checkOptionNames, stampOf } from "@vl/core/authoring";
import { ASYNC_OPTION_NAMES, keptModel, snapshot } from "@vl/core/authoring/workers";
import type { Hit } from "@vl/search";
import { WORKERS } from "../generated/search-workers";
import { task } from "../work/steps";
import { checkStream, copiesOf, knownLength, mapOnWorkers, type Stream } from "../work/stream";
import { runOnWorkers, teamFor } from "../work/team";
import { checkCollection, readOptions } from "./collection";
import { checkGrouping, groupSteps } from "./groups";
import {
  COLLECTION_OPTION_NAMES,
  checkPhoto,
  collect,
  describePhoto,
  FEATURES_SHARE,
  PHOTO_SHAPE,
  progressAfterFeatures,
} from "./photo-collection";
import { lookUpIn, planSearch, searchSteps } from "./search";
import type {
  Collection,
  CollectionAsyncOptions,
  GroupAsyncOptions,
  Photo,
  PhotoSearchAsyncOptions,
} from "./types";

/** The collection with its fields as they are now. Its arrays are copied only when a worker lacks them. */
function kept(collection: Collection): Collection {
  const { vocabulary, index } = collection;
  const stamp = [index.ids, ...stampOf(collection)];
  return keptModel(collection, stamp, () => ({
    ...collection,
    vocabulary: vocabulary && { ...vocabulary },
    index: { ...index },
  }));
}

/**
 * `photoCollection` on workers, with the same result. It holds one photo more than it has workers.
 * @example
 * async function* photos() { for (const id of paths) yield { id, image: await readImage(id) }; }
 * const collection = await photoCollectionAsync(photos(), { signal });
 */
export async function photoCollectionAsync(
  photos: Stream<Photo>,
  options: CollectionAsyncOptions = {},
): Promise<Collection> {
  checkOptionNames(options, [...COLLECTION_OPTION_NAMES, ...ASYNC_OPTION_NAMES]);
  const { seed, onProgress } = readOptions(options);
  checkStream("photos", photos, PHOTO_SHAPE);
  const team = teamFor("photoCollection", WORKERS, options);
  const length = knownLength(photos);
  const described = await mapOnWorkers(
    team,
    copiesOf(photos, checkPhoto),
    (photo) => ({ ...task(describePhoto, photo), spent: photo }),
    (done, taken) => onProgress({ done: done * FEATURES_SHARE, total: length ?? taken }),
  );
  const advance = (share: number): void => onProgress(progressAfterFeatures(described.length, share));
  return runOnWorkers(team, collect(described, seed, advance));
}

/**
 * `searchPhotos` on workers, with the same result. One worker keeps the collection for later calls.
 * @example const hits = await searchPhotosAsync(collection, frame, { thorough: false, signal });
 */
export async function searchPhotosAsync(
  collection: Collection,
  image: Image,
  options: PhotoSearchAsyncOptions = {},
): Promise<Hit[]> {
  checkCollection(collection);
  const plan = planSearch(image, options, ASYNC_OPTION_NAMES);
  const team = teamFor("searchPhotos", WORKERS, options);
  return runOnWorkers(
    team,
    searchSteps(lookUpIn(kept(collection)), { ...plan, image: snapshot(plan.image) }),
  );
}

/**
 * `groupPhotos` on workers, with the same result. Each of them holds a copy of the collection.
 * @example const groups = await groupPhotosAsync(collection, { signal });
 */
export async function groupPhotosAsync(
  collection: Collection,
  options: GroupAsyncOptions = {},
): Promise<string[][]> {
  checkGrouping(collection, options, ASYNC_OPTION_NAMES);
  return runOnWorkers(teamFor("groupPhotos", WORKERS, options), groupSteps(kept(collection), options));
}
