import type { Image } from "@vl/core";
import {
  booleanOption,
  callbackOption,
  checkImage,
  checkOptionNames,
  checkSynchronous,
  integerOption,
} from "@vl/core/authoring";
import type { Hit, SearchOptions } from "@vl/search";
import { byStrength } from "@vl/search/internal";
import { all, one, runHere, type Steps, type Task, task } from "../work/steps";
import type { Size } from "../working-image";
import { checkCollection } from "./collection";
import { fullSizeOf, WORKING_SIDE } from "./features";
import { rankingOf } from "./hits";
import { mirroredView } from "./mirror";
import type { Collection, PhotoSearchAsyncOptions, PhotoSearchOptions, QueryView } from "./types";
import { closerView, firstView, hitsForView, tiltedView } from "./views";

// A hit with this many inliers, yet not verified, may be seen at too steep an angle: tilting the query undoes that.
const PROMISING_INLIERS = 8;
// In pairs, which are described at once.
const TILT_ANGLES = [
  [0, Math.PI / 2],
  [Math.PI / 4, (3 * Math.PI) / 4],
];
const MOST_VIEWS = 6;

/** The task that gives a view's `checkedHits`. */
export type LookUp = (view: QueryView, ranking: Required<SearchOptions>) => Task<Hit[]>;

export interface SearchPlan {
  image: Required<Image>;
  size: Size;
  ranking: Required<SearchOptions>;
  mayMirror: boolean;
  mayRetry: boolean;
  onProgress: PhotoSearchOptions["onProgress"];
}

export function planSearch(
  image: Image,
  options: PhotoSearchAsyncOptions,
  otherNames: readonly (keyof PhotoSearchAsyncOptions)[] = [],
): SearchPlan {
  checkOptionNames(options, [
    "limit",
    "verify",
    "thorough",
    "mirror",
    "original",
    "onProgress",
    ...otherNames,
  ]);
  const size = fullSizeOf("image", image, options);
  const { limit, verify, thorough = true, mirror = thorough } = options;
  booleanOption("thorough", thorough);
  booleanOption("mirror", mirror);
  if (limit !== undefined) integerOption("limit", limit, 1, Infinity);
  if (verify !== undefined) integerOption("verify", verify, 0, Infinity);
  return {
    image: checkImage("image", image),
    size,
    ranking: rankingOf({ limit, verify }),
    mayMirror: mirror && verify !== 0,
    mayRetry: thorough && verify !== 0,
    onProgress: callbackOption("onProgress", options.onProgress),
  };
}

/** A photo that matches both ways is symmetric, and counts as mirrored only if that way is better with fewer features. */
function withMirrored(direct: Hit[], mirrored: Hit[]): Hit[] {
  const byId = new Map(direct.map((hit) => [hit.id, hit]));
  for (const hit of mirrored.filter(({ verified }) => verified)) {
    const rival = byId.get(hit.id);
    if (!rival?.verified || hit.inliers > rival.inliers) byId.set(hit.id, hit);
  }
  return [...byId.values()];
}

function* tryViews(lookUp: LookUp, plan: SearchPlan, advance: () => void): Steps<Hit[]> {
  const { image, size, ranking, mayRetry, mayMirror } = plan;
  const best = (hits: Hit[]): Hit[] => hits.sort(byStrength).slice(0, ranking.limit);
  const mayLookCloser = mayRetry && Math.max(image.width, image.height) >= 1.2 * WORKING_SIDE;
  const { view, gray } = yield* one({
    ...task(firstView, image, size),
    spent: mayLookCloser ? undefined : image,
  });
  const direct = yield* one(lookUp(view, ranking));
  const checked = Math.min(ranking.verify, Math.ceil(ranking.limit / 2));
  const mirrored = mayMirror
    ? yield* one(lookUp(mirroredView(view), { limit: checked, verify: checked }))
    : [];
  const hits = best(withMirrored(direct, mirrored));
  if (hits.length === 0 || hits[0].verified || !mayRetry) return hits;
  advance();
  for (const angles of hits[0].inliers >= PROMISING_INLIERS ? TILT_ANGLES : []) {
    for (const tilted of yield* all(angles.map((angle) => task(tiltedView, gray, size, angle)))) {
      const tiltedHits = best(yield* one(lookUp(tilted, ranking)));
      if (tiltedHits[0]?.verified) return tiltedHits;
      advance();
    }
  }
  if (!mayLookCloser) return hits;
  const closer = yield* one({ ...task(closerView, image, size), spent: image });
  const closerHits = best(yield* one(lookUp(closer, ranking)));
  return closerHits[0]?.verified ? closerHits : hits;
}

/** `lookUp` is undefined if there is nothing to find. */
export function* searchSteps(lookUp: LookUp | undefined, plan: SearchPlan): Steps<Hit[]> {
  const total = plan.mayRetry ? MOST_VIEWS : 1;
  let done = 0;
  const advance = (): void => plan.onProgress?.({ done: ++done, total });
  const hits = lookUp ? yield* tryViews(lookUp, plan, advance) : [];
  plan.onProgress?.({ done: total, total });
  return hits;
}

export function lookUpIn(collection: Collection): LookUp | undefined {
  return collection.vocabulary ? (view, ranking) => task(hitsForView, collection, view, ranking) : undefined;
}

/**
 * The photos of a collection that show what `image` shows. Trust the `verified` hits, which come first; their
 * `matrix` takes that photo's full-size pixels to those of `image`.
 * @example const found = searchPhotos(collection, snapshot).find((hit) => hit.verified);
 */
export function searchPhotos(collection: Collection, image: Image, options: PhotoSearchOptions = {}): Hit[] {
  checkSynchronous("searchPhotos", options);
  checkCollection(collection);
  return runHere(searchSteps(lookUpIn(collection), planSearch(image, options)));
}
