import {
  allocate,
  callbackOption,
  checkArray,
  checkIterable,
  checkLength,
  checkMatrix,
  checkObject,
  checkOptionNames,
  checkSize,
  integerOption,
  reject,
} from "@vl/core/authoring";
import { mergeSearchIndexes, searchIndex, visualWords, type WordImage } from "@vl/search";
import { runHere } from "../work/steps";
import type { Collection, CollectionOptions, KeptPhoto, PhotoFeatures, RebuildOptions } from "./types";
import { countFeatures, DESCRIPTOR_BYTES, isOutgrown, trainVocabulary } from "./vocabulary";

// For progress: the share of the work that training takes.
export const TRAINING_SHARE = 0.8;

export function checkCollection(collection: Collection, name = "collection"): void {
  checkObject(name, collection, "a collection from photoCollection");
  if (!Array.isArray(collection.index?.ids) || collection.vocabulary === undefined)
    reject("INVALID_INPUT", name, "a collection from photoCollection", collection);
  if (!Number.isInteger(collection.untrained))
    reject("INVALID_INPUT", `${name}.untrained`, "a whole number", collection.untrained);
  checkArray(`${name}.sizes`, collection.sizes, ["Uint32Array"]);
  checkLength(`${name}.sizes`, collection.sizes, [collection.index.ids.length, 2]);
}

export function readOptions({ seed = 0, onProgress }: CollectionOptions): Required<CollectionOptions> {
  return {
    seed: integerOption("seed", seed, 0, 2 ** 32 - 1),
    onProgress: callbackOption("onProgress", onProgress) ?? (() => {}),
  };
}

export function checkId(name: string, photo: { id: string }, shape: string): void {
  checkObject(name, photo, shape);
  if (typeof photo.id !== "string") reject("INVALID_INPUT", `${name}.id`, "a string", photo.id);
}

/** The photo, with a `read` that checks what it gets. */
function checked(name: string, photo: KeptPhoto): KeptPhoto {
  const count = checkSize(`${name}.count`, photo.count, 0);
  if (typeof photo.read !== "function") reject("INVALID_INPUT", `${name}.read`, "a function", photo.read);
  const read = (): PhotoFeatures => {
    const features = photo.read();
    const label = `${name}.read()`;
    checkObject(label, features, "a result of photoFeatures");
    const descriptors = checkMatrix<Uint8Array>(`${label}.descriptors`, features.descriptors, [Uint8Array]);
    checkLength(`${label}.descriptors.data`, descriptors.data, [count, DESCRIPTOR_BYTES]);
    for (const side of ["width", "height"] as const) checkSize(`${label}.${side}`, features[side]);
    return { ...features, descriptors };
  };
  return { id: photo.id, count, hasChanged: photo.hasChanged, read };
}

function sizesById({ index, sizes }: Collection): Map<string, ArrayLike<number>> {
  return new Map(index.ids.map((id, at) => [id, sizes.subarray(2 * at, 2 * at + 2)]));
}

export function wordImageOf(
  vocabulary: Collection["vocabulary"],
  id: string,
  features: PhotoFeatures,
): WordImage {
  return { id, ...(vocabulary ? visualWords(vocabulary, features) : { words: new Uint32Array(0) }) };
}

/**
 * A collection of exactly these photos, from their `photoFeatures`. Only a sample of those is held at once.
 * @example const next = collectionFromFeatures([{ id, count, read: () => features }], { previous });
 */
export function collectionFromFeatures(
  photos: Iterable<KeptPhoto>,
  options: RebuildOptions = {},
): Collection {
  checkOptionNames(options, ["previous", "seed", "onProgress"]);
  const { seed, onProgress } = readOptions(options);
  const { previous } = options;
  if (previous !== undefined) checkCollection(previous, "previous");
  const byId = new Map<string, KeptPhoto>();
  checkIterable("photos", photos, "{ id, count, read }");
  for (const [at, photo] of [...photos].entries()) {
    checkId(`photos[${at}]`, photo, "{ id, count, read }");
    byId.set(photo.id, checked(`photos[${at}]`, photo));
  }
  const all = [...byId.values()];
  const features = countFeatures(all);
  const sizeOf = previous ? sizesById(previous) : new Map<string, ArrayLike<number>>();
  const fresh = all.filter(({ id, hasChanged }) => hasChanged || !sizeOf.has(id));
  const untrained = (previous?.untrained ?? 0) + countFeatures(fresh);
  const kept = previous?.vocabulary && !isOutgrown(untrained, features) ? previous : undefined;
  const advance = (share: number): void => onProgress({ done: Math.floor(1000 * share), total: 1000 });
  const vocabulary =
    kept?.vocabulary ?? runHere(trainVocabulary(all, seed, (share) => advance(share * TRAINING_SHARE)));
  function* wordImages(added: KeptPhoto[]): Generator<WordImage> {
    for (const [at, { id, read }] of added.entries()) {
      const described = read();
      sizeOf.set(id, [described.width, described.height]);
      yield wordImageOf(vocabulary, id, described);
      advance(TRAINING_SHARE + (at / added.length) * (1 - TRAINING_SHARE));
    }
  }
  const added = searchIndex(wordImages(kept ? fresh : all));
  const index = kept
    ? mergeSearchIndexes([kept.index, added], { without: kept.index.ids.filter((id) => !byId.has(id)) })
    : added;
  const sizes = allocate(Uint32Array, 2 * index.ids.length);
  for (const [at, id] of index.ids.entries()) sizes.set(sizeOf.get(id) as ArrayLike<number>, 2 * at);
  advance(1);
  return { vocabulary, index, sizes, untrained: kept ? untrained : 0 };
}
