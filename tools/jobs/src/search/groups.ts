import type { Matrix } from "@vl/core";
import { callbackOption, checkOptionNames } from "@vl/core/authoring";
import { indexedImages, type Query, search, visualWords } from "@vl/search";
import { checkCollection } from "./collection";
import type { Collection, GroupOptions } from "./types";
import { WORDS_EACH } from "./vocabulary";

// Each photo is checked against this many by score; and against more, while all of those turn out to match.
const NEIGHBOURS = [12, 48, 192];
// A match must reach the middle of one of the photos, or else two things on the same desk would count as one.
const MIDDLE_SHARE = 0.5;
const LEAST_CENTRAL_INLIERS = 8;

function middleOf({ words, frames }: Query, width: number, height: number): Query {
  const { data } = frames as Matrix<Float64Array>;
  const isCentral = (value: number, side: number): boolean => Math.abs(value / side - 0.5) < MIDDLE_SHARE / 2;
  const rows = [...words.keys()].filter(
    (row) => isCentral(data[4 * row], width) && isCentral(data[4 * row + 1], height),
  );
  return {
    words: Uint32Array.from(rows, (row) => words[row]),
    frames: rows.map((row) => data.subarray(4 * row, 4 * row + 4)),
  };
}

/**
 * The ids of photos that show the same thing, directly or through others, in groups of two or more, largest first.
 * @example for (const ids of groupPhotos(collection)) console.log(ids);
 */
export function groupPhotos(collection: Collection, options: GroupOptions = {}): string[][] {
  checkCollection(collection);
  checkOptionNames(options, ["featuresOf", "onProgress"]);
  const onProgress = callbackOption("onProgress", options.onProgress);
  const featuresOf = callbackOption("featuresOf", options.featuresOf);
  const { index, vocabulary, sizes } = collection;
  const groupOf = new Map(index.ids.map((id) => [id, [id]]));
  const join = (a: string, b: string): void => {
    const [small, large] = [a, b]
      .map((id) => groupOf.get(id) as string[])
      .sort((p, q) => p.length - q.length);
    if (small === large) return;
    for (const id of small) {
      large.push(id);
      groupOf.set(id, large);
    }
  };
  let done = 0;
  for (const photo of indexedImages(index)) {
    const features = featuresOf?.(photo.id);
    const query = features && vocabulary ? visualWords(vocabulary, features, { count: WORDS_EACH }) : photo;
    for (const limit of NEIGHBOURS) {
      const matching = search(index, query, { limit, verify: limit }).filter(({ verified }) => verified);
      const apart = matching.filter(({ id }) => groupOf.get(id) !== groupOf.get(photo.id));
      if (apart.length === 0) break;
      const middle = middleOf(query, sizes[2 * done], sizes[2 * done + 1]);
      const central = search(index, middle, { limit: 2 * limit, verify: 2 * limit });
      for (const { id } of apart)
        if (central.some((hit) => hit.id === id && hit.inliers >= LEAST_CENTRAL_INLIERS)) join(photo.id, id);
      if (matching.length < limit) break;
    }
    onProgress?.({ done: ++done, total: index.ids.length });
  }
  return [...new Set(groupOf.values())]
    .filter((group) => group.length > 1)
    .map((group) => group.sort())
    .sort((a, b) => b.length - a.length || (a[0] < b[0] ? -1 : 1));
}
