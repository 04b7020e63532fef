// The photos of a collection that show the same thing as one of its own.
import type { Matrix } from "@vl/core";
import { indexedImages, type Query, type SearchIndex, search, visualWords, type WordImage } from "@vl/search";
import type { Collection, PhotoFeatures } from "./types";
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

// Reading an index's images starts with a pass over all of it, so each thread keeps its place between photos.
const cursors = /* @__PURE__ */ new WeakMap<SearchIndex, { images: Iterator<WordImage>; next: number }>();

function indexedImage(index: SearchIndex, at: number): WordImage {
  const kept = cursors.get(index);
  const cursor = kept && kept.next <= at ? kept : { images: indexedImages(index), next: 0 };
  for (; cursor.next < at; cursor.next++) cursor.images.next();
  cursor.next++;
  if (cursor.next < index.ids.length) cursors.set(index, cursor);
  else cursors.delete(index);
  return cursor.images.next().value;
}

/** The ids of photos that match the one `at` a place in the index, other than those `known` to be in its group. */
export function neighboursOf(
  collection: Collection,
  at: number,
  known: string[],
  features: PhotoFeatures | undefined,
): string[] {
  const { index, vocabulary, sizes } = collection;
  const query =
    features && vocabulary
      ? visualWords(vocabulary, features, { count: WORDS_EACH })
      : indexedImage(index, at);
  const group = new Set(known);
  const found: string[] = [];
  for (const limit of NEIGHBOURS) {
    const matching = search(index, query, { limit, verify: limit }).filter(({ verified }) => verified);
    const apart = matching.filter(({ id }) => !group.has(id));
    if (apart.length === 0) break;
    const middle = middleOf(query, sizes[2 * at], sizes[2 * at + 1]);
    const central = search(index, middle, { limit: 2 * limit, verify: 2 * limit });
    for (const { id } of apart) {
      if (!central.some((hit) => hit.id === id && hit.inliers >= LEAST_CENTRAL_INLIERS)) continue;
      group.add(id);
      found.push(id);
    }
    if (matching.length < limit) break;
  }
  return found;
}
