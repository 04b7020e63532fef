// The photos of a collection that show the same thing as one of its own.
import type { Matrix } from "@vl/core";
import { indexedImages, type SearchIndex, search, type WordImage } from "@vl/search";
import { type Size, scaling } from "../working-image";
import { confirmed, type QueryWords, type Viewpoint, wordsInRows } from "./hits";
import { mirroredView } from "./mirror";
import type { Collection, PhotoFeatures } from "./types";
import { wordsOfView } from "./views";

// Each photo is checked against this many by score; and against more, while all of those turn out to match.
const NEIGHBOURS = [12, 48, 192];
// A mirrored copy scores high, and needs only one link to its group.
const MIRRORED_NEIGHBOURS = [4, 16];
// A match must reach the middle of one of the photos, or else two things on the same desk would count as one.
const MIDDLE_SHARE = 0.5;
const LEAST_CENTRAL_INLIERS = 8;

function middleOf(query: QueryWords, { width, height }: Size): QueryWords {
  const { data } = query.frames;
  // A mirrored view has its x negated.
  const isCentral = (value: number, side: number): boolean =>
    Math.abs(Math.abs(value) / side - 0.5) < MIDDLE_SHARE / 2;
  const rows = [...query.words.keys()].filter(
    (row) => isCentral(data[4 * row], width) && isCentral(data[4 * row + 1], height),
  );
  return wordsInRows(query, rows);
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

/** The ids of photos that match a view, other than those `known` to be in its group. */
function matchesOf(
  collection: Collection,
  query: QueryWords,
  view: Viewpoint,
  limits: number[],
  known: string[],
): string[] {
  const { index } = collection;
  const settled = new Set(known);
  const found: string[] = [];
  for (const limit of limits) {
    const matching = search(index, query, { limit, verify: limit }).filter(({ verified }) => verified);
    const apart = matching.filter(({ id }) => !settled.has(id));
    if (apart.length === 0) break;
    const central = search(index, middleOf(query, view.size), { limit: 2 * limit, verify: 2 * limit });
    const reachingMiddle = apart.filter(({ id }) =>
      central.some((hit) => hit.id === id && hit.inliers >= LEAST_CENTRAL_INLIERS),
    );
    for (const { id, verified } of confirmed(collection, reachingMiddle, query, view)) {
      settled.add(id);
      if (verified) found.push(id);
    }
    if (matching.length < limit) break;
  }
  return found;
}

/** The ids of photos that match the one `at` a place in the index, other than those `known` to be in its group. */
export function neighboursOf(
  collection: Collection,
  at: number,
  known: string[],
  features: PhotoFeatures | undefined,
): string[] {
  const { index, vocabulary, sizes } = collection;
  const size = { width: sizes[2 * at], height: sizes[2 * at + 1] };
  const placing = { size, toFullSize: scaling(size, size) };
  if (!features || !vocabulary) {
    const { words, frames } = indexedImage(index, at) as {
      words: Uint32Array;
      frames?: Matrix<Float64Array>;
    };
    return frames ? matchesOf(collection, { words, frames }, { ...placing, frames }, NEIGHBOURS, known) : [];
  }
  const view = { ...placing, frames: features.frames, features };
  const direct = matchesOf(collection, wordsOfView(vocabulary, view), view, NEIGHBOURS, known);
  const mirror = mirroredView(view);
  const mirrored = matchesOf(collection, wordsOfView(vocabulary, mirror), mirror, MIRRORED_NEIGHBOURS, [
    ...known,
    ...direct,
  ]);
  return [...direct, ...mirrored];
}
