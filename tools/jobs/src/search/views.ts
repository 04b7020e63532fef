// The views of a query that a search tries.
import type { Image } from "@vl/core";
import { composeTransforms, invertTransform, type Transform } from "@vl/geometry";
import { type Hit, type SearchOptions, type Vocabulary, visualWords } from "@vl/search";
import { rotatedView, squeezedView } from "../align/views";
import { type Gray, type Size, scaling, workingImage } from "../working-image";
import { siftOf, WORKING_SIDE } from "./features";
import { checkedHits, type QueryWords } from "./hits";
import type { Collection, QueryView } from "./types";
import { WORDS_EACH } from "./vocabulary";

const FEATURES = 2500;
// For an object that fills little of a large photo, or is fainter than its surroundings.
const CLOSER_SIDE = 1280;
const CLOSER_FEATURES = 8000;
const SQUEEZE = 1.7;

function described(view: Gray, toFullSize: Transform, size: Size, maxFeatures: number): QueryView {
  const { frames, descriptors } = siftOf(view, maxFeatures);
  return { frames, features: { frames, descriptors }, toFullSize, size };
}

/** The query as it is, and the working copy that tilted views are made from. */
export function firstView(image: Image, size: Size): { view: QueryView; gray: Gray } {
  const gray = workingImage("image", image, WORKING_SIDE);
  return { view: described(gray, scaling(gray, size), size, FEATURES), gray };
}

export function tiltedView(gray: Gray, size: Size, angle: number): QueryView {
  const { image, toView } = squeezedView(rotatedView(gray, angle), SQUEEZE, 1);
  return described(image, composeTransforms(invertTransform(toView), scaling(gray, size)), size, FEATURES);
}

export function closerView(image: Image, size: Size): QueryView {
  const large = workingImage("image", image, CLOSER_SIDE);
  return described(large, scaling(large, size), size, CLOSER_FEATURES);
}

export function wordsOfView(vocabulary: Vocabulary, view: QueryView): QueryWords {
  return visualWords(vocabulary, view.features, { count: WORDS_EACH });
}

/** The collection must have a vocabulary. */
export function hitsForView(collection: Collection, view: QueryView, options: SearchOptions): Hit[] {
  return checkedHits(collection, wordsOfView(collection.vocabulary as Vocabulary, view), view, options);
}
