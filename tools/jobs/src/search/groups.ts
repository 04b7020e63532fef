import { callbackOption, checkOptionNames } from "@vl/core/authoring";
import { indexedImages, search, visualWords } from "@vl/search";
import { checkCollection } from "./collection";
import type { Collection, GroupOptions } from "./types";
import { WORDS_EACH } from "./vocabulary";

// Each photo is checked against this many by score; and against more, while all of those turn out to match.
const NEIGHBOURS = [12, 48, 192];

/**
 * The ids of photos that show the same thing, directly or through others, in groups of two or more, largest first.
 * @example for (const ids of groupPhotos(collection)) console.log(ids);
 */
export function groupPhotos(collection: Collection, options: GroupOptions = {}): string[][] {
  checkCollection(collection);
  checkOptionNames(options, ["featuresOf", "onProgress"]);
  const onProgress = callbackOption("onProgress", options.onProgress);
  const featuresOf = callbackOption("featuresOf", options.featuresOf);
  const { index, vocabulary } = collection;
  const groupOf = new Map(index.ids.map((id) => [id, [id]]));
  const join = (a: string, b: string): boolean => {
    const [small, large] = [a, b]
      .map((id) => groupOf.get(id) as string[])
      .sort((p, q) => p.length - q.length);
    if (small === large) return false;
    for (const id of small) {
      large.push(id);
      groupOf.set(id, large);
    }
    return true;
  };
  let done = 0;
  for (const photo of indexedImages(index)) {
    const features = featuresOf?.(photo.id);
    const query = features && vocabulary ? visualWords(vocabulary, features, { count: WORDS_EACH }) : photo;
    for (const limit of NEIGHBOURS) {
      const matching = search(index, query, { limit, verify: limit }).filter(({ verified }) => verified);
      const joined = matching.filter(({ id }) => join(photo.id, id));
      if (matching.length < limit || joined.length === 0) break;
    }
    onProgress?.({ done: ++done, total: index.ids.length });
  }
  return [...new Set(groupOf.values())]
    .filter((group) => group.length > 1)
    .map((group) => group.sort())
    .sort((a, b) => b.length - a.length || (a[0] < b[0] ? -1 : 1));
}
