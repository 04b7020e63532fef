// From a query's words to hits that can be trusted.
import type { Matrix } from "@vl/core";
import { composeTransforms } from "@vl/geometry";
import { type Hit, indexedImages, type SearchOptions, search, searchIndex, type WordImage } from "@vl/search";
import { USUAL_LIMIT, usuallyChecked } from "@vl/search/internal";
import { furnitureOf } from "./furniture";
import type { Frames, Side } from "./repeats";
import type { Collection, QueryView } from "./types";

/** The words of a view, with a frame for each. */
export interface QueryWords {
  words: Uint32Array;
  frames: Matrix<Float64Array>;
}

export type Searchable = Pick<Collection, "index" | "sizes">;
export type Viewpoint = Omit<QueryView, "features">;

/** The options with their defaults. */
export function rankingOf({ limit = USUAL_LIMIT, verify }: SearchOptions): Required<SearchOptions> {
  return { limit, verify: verify ?? usuallyChecked(limit) };
}

export function wordsInRows({ words, frames }: QueryWords, rows: number[]): QueryWords {
  const data = new Float64Array(4 * rows.length);
  for (const [at, row] of rows.entries()) data.set(frames.data.subarray(4 * row, 4 * row + 4), 4 * at);
  return { words: Uint32Array.from(rows, (row) => words[row]), frames: { data, rows: rows.length, cols: 4 } };
}

/** The words of all keypoints but those in these rows of the view. */
function withoutRows({ words, frames }: QueryWords, view: Viewpoint, rows: number[]): QueryWords {
  const placeOf = ({ data }: Frames, row: number): string => `${data[4 * row]} ${data[4 * row + 1]}`;
  const places = new Set(rows.map((row) => placeOf(view.frames, row)));
  const kept = [...words.keys()].filter((row) => !places.has(placeOf(frames, row)));
  return wordsInRows({ words, frames }, kept);
}

/** If the hit rests on furniture, the photo gets a second chance without it: its picture may have moved. */
function withoutFurniture(hit: Hit, photo: WordImage & Side, query: QueryWords, view: Viewpoint): Hit {
  const furnitureUnder = ({ matrix }: Hit): number[] | undefined =>
    matrix ? furnitureOf(photo, view, composeTransforms(matrix, view.toFullSize)) : undefined;
  const furniture = furnitureUnder(hit);
  if (!furniture) return hit;
  const [second] = search(searchIndex([photo]), withoutRows(query, view, furniture));
  if (second?.verified && !furnitureUnder(second)) return { ...second, score: hit.score };
  return { ...hit, inliers: 0, verified: false, matrix: null };
}

/** The hits, of which those that only share furniture with the query are no longer verified. */
export function confirmed(
  { index, sizes }: Searchable,
  hits: Hit[],
  query: QueryWords,
  view: Viewpoint,
): Hit[] {
  const ids = hits.filter(({ verified }) => verified).map(({ id }) => id);
  if (ids.length === 0) return hits;
  const photos = new Map([...indexedImages(index, { ids })].map((photo) => [photo.id, photo]));
  return hits.map((hit) => {
    const photo = photos.get(hit.id);
    if (!photo) return hit;
    const at = index.ids.indexOf(hit.id);
    const size = { width: sizes[2 * at], height: sizes[2 * at + 1] };
    return withoutFurniture(hit, { ...photo, frames: photo.frames as Frames, size }, query, view);
  });
}

/** Every hit that was scored or checked, in no order. Its matrix leads to the query's full-size pixels. */
export function checkedHits(
  photos: Searchable,
  query: QueryWords,
  view: Viewpoint,
  options: SearchOptions,
): Hit[] {
  const { limit, verify } = rankingOf(options);
  const hits = search(photos.index, query, { limit: Math.max(limit, verify), verify });
  return confirmed(photos, hits, query, view).map((hit) => ({
    ...hit,
    matrix: hit.matrix && composeTransforms(hit.matrix, view.toFullSize),
  }));
}
