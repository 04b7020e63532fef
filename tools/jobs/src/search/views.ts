// The views of a query that a search tries, and the search for one of them.
import type { Image, Matrix } from "@vl/core";
import { composeTransforms, invertTransform, type Transform } from "@vl/geometry";
import { type Hit, type SearchOptions, search, type Vocabulary, visualWords } from "@vl/search";
import { rotatedView, squeezedView } from "../align/views";
import { type Gray, type Size, scaling, workingImage } from "../working-image";
import { siftOf, WORKING_SIDE } from "./features";
import type { Collection } from "./types";
import { WORDS_EACH } from "./vocabulary";

const FEATURES = 2500;
// For an object that fills little of a large photo, or is fainter than its surroundings.
const CLOSER_SIDE = 1280;
const CLOSER_FEATURES = 8000;
const SQUEEZE = 1.7;

export interface QueryView {
  frames: Matrix<Float64Array>;
  descriptors: Matrix<Uint8Array>;
  /** From the view's pixels to those of the whole query. */
  toFullSize: Transform;
}

function described(view: Gray, toFullSize: Transform, maxFeatures: number): QueryView {
  const { frames, descriptors } = siftOf(view, maxFeatures);
  return { frames, descriptors, toFullSize };
}

export function tiltedView(gray: Gray, size: Size, angle: number): QueryView {
  const { image, toView } = squeezedView(rotatedView(gray, angle), SQUEEZE, 1);
  return described(image, composeTransforms(invertTransform(toView), scaling(gray, size)), FEATURES);
}

export function closerView(image: Image, size: Size): QueryView {
  const large = workingImage("image", image, CLOSER_SIDE);
  return described(large, scaling(large, size), CLOSER_FEATURES);
}

/** The collection must have a vocabulary. */
export function hitsForView(
  { vocabulary, index }: Collection,
  view: QueryView,
  options: SearchOptions,
): Hit[] {
  const query = visualWords(vocabulary as Vocabulary, view, { count: WORDS_EACH });
  return search(index, query, options).map((hit) => ({
    ...hit,
    matrix: hit.matrix && composeTransforms(hit.matrix, view.toFullSize),
  }));
}

/** Searches for the query as it is. If nothing is verified and it `mayRetry`, the working copy comes back too. */
export function firstSearch(
  collection: Collection,
  image: Image,
  size: Size,
  options: SearchOptions,
  mayRetry: boolean,
): { hits: Hit[]; gray?: Gray } {
  const gray = workingImage("image", image, WORKING_SIDE);
  const hits = hitsForView(collection, described(gray, scaling(gray, size), FEATURES), options);
  return { hits, gray: mayRetry && !hits[0]?.verified ? gray : undefined };
}
