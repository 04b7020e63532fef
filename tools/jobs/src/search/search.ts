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
import { all, one, runHere, type Steps, task } from "../work/steps";
import type { Size } from "../working-image";
import { checkCollection } from "./collection";
import { fullSizeOf, WORKING_SIDE } from "./features";
import type { Collection, PhotoSearchAsyncOptions, PhotoSearchOptions } from "./types";
import { closerView, firstSearch, hitsForView, tiltedView } from "./views";

// A hit with this many inliers, yet not verified, may be seen at too steep an angle: tilting the query undoes that.
const PROMISING_INLIERS = 8;
// In pairs, which are described at once.
const TILT_ANGLES = [
  [0, Math.PI / 2],
  [Math.PI / 4, (3 * Math.PI) / 4],
];
const MOST_VIEWS = 6;

export interface SearchPlan {
  image: Required<Image>;
  size: Size;
  ranking: SearchOptions;
  mayRetry: boolean;
  onProgress: PhotoSearchOptions["onProgress"];
}

export function planSearch(
  collection: Collection,
  image: Image,
  options: PhotoSearchAsyncOptions,
  otherNames: readonly (keyof PhotoSearchAsyncOptions)[] = [],
): SearchPlan {
  checkCollection(collection);
  checkOptionNames(options, ["limit", "verify", "thorough", "original", "onProgress", ...otherNames]);
  const size = fullSizeOf("image", image, options);
  const { limit, verify, thorough = true } = options;
  booleanOption("thorough", thorough);
  if (limit !== undefined) integerOption("limit", limit, 1, Infinity);
  if (verify !== undefined) integerOption("verify", verify, 0, Infinity);
  return {
    image: checkImage("image", image),
    size,
    ranking: { limit, verify },
    mayRetry: thorough && verify !== 0,
    onProgress: callbackOption("onProgress", options.onProgress),
  };
}

function* tryViews(collection: Collection, plan: SearchPlan, advance: () => void): Steps<Hit[]> {
  const { image, size, ranking, mayRetry } = plan;
  const mayLookCloser = mayRetry && Math.max(image.width, image.height) >= 1.2 * WORKING_SIDE;
  const first = task(firstSearch, collection, image, size, ranking, mayRetry);
  const { hits, gray } = yield* one({ ...first, spent: mayLookCloser ? undefined : image });
  if (hits.length === 0 || !gray) return hits;
  advance();
  for (const angles of hits[0].inliers >= PROMISING_INLIERS ? TILT_ANGLES : []) {
    for (const view of yield* all(angles.map((angle) => task(tiltedView, gray, size, angle)))) {
      const tilted = yield* one(task(hitsForView, collection, view, ranking));
      if (tilted[0]?.verified) return tilted;
      advance();
    }
  }
  if (!mayLookCloser) return hits;
  const view = yield* one({ ...task(closerView, image, size), spent: image });
  const closer = yield* one(task(hitsForView, collection, view, ranking));
  return closer[0]?.verified ? closer : hits;
}

export function* searchSteps(collection: Collection, plan: SearchPlan): Steps<Hit[]> {
  const total = plan.mayRetry ? MOST_VIEWS : 1;
  let done = 0;
  const advance = (): void => plan.onProgress?.({ done: ++done, total });
  const hits = collection.vocabulary ? yield* tryViews(collection, plan, advance) : [];
  plan.onProgress?.({ done: total, total });
  return hits;
}

/**
 * The photos of a collection that show what `image` shows. Trust the `verified` hits, which come first; their
 * `matrix` takes that photo's full-size pixels to those of `image`.
 * @example const found = searchPhotos(collection, snapshot).find((hit) => hit.verified);
 */
export function searchPhotos(collection: Collection, image: Image, options: PhotoSearchOptions = {}): Hit[] {
  checkSynchronous("searchPhotos", options);
  return runHere(searchSteps(collection, planSearch(collection, image, options)));
}
