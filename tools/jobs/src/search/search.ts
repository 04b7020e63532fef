import type { Image, Matrix } from "@vl/core";
import { booleanOption, checkObject, checkOptionNames, integerOption, reject } from "@vl/core/authoring";
import { composeTransforms, invertTransform, type Transform, transformPoints } from "@vl/geometry";
import { type Hit, search, visualWords } from "@vl/search";
import { squeezedView } from "../align/views";
import { type Gray, scaling, workingImage } from "../working-image";
import { checkCollection } from "./collection";
import { fullSizeOf, siftOf, WORKING_SIDE } from "./features";
import type { Collection, PhotoSearchOptions } from "./types";
import { WORDS_EACH } from "./vocabulary";

const FEATURES = 2500;
// For an object that fills little of a large photo, or is fainter than its surroundings.
const CLOSER_SIDE = 1280;
const CLOSER_FEATURES = 8000;
// A hit with this many inliers, yet not verified, may be seen from too far aside: squeezing the query undoes that.
const PROMISING_INLIERS = 8;
const SQUEEZE = 1.7;
const SQUEEZE_ANGLES = [0, 2, 1, 3].map((step) => (step * Math.PI) / 4);

/**
 * The photos of a collection that show what `image` shows. Trust the `verified` hits, which come first; their
 * `matrix` takes that photo's full-size pixels to those of `image`.
 * @example const found = searchPhotos(collection, snapshot).find((hit) => hit.verified);
 */
export function searchPhotos(collection: Collection, image: Image, options: PhotoSearchOptions = {}): Hit[] {
  checkCollection(collection);
  checkOptionNames(options, ["limit", "verify", "thorough", "original"]);
  const size = fullSizeOf("image", image, options);
  const { limit, verify, thorough = true } = options;
  booleanOption("thorough", thorough);
  if (limit !== undefined) integerOption("limit", limit, 1, Infinity);
  if (verify !== undefined) integerOption("verify", verify, 0, Infinity);
  const { vocabulary, index } = collection;
  if (!vocabulary) return [];
  const look = (view: Gray, toFullSize: Transform, maxFeatures = FEATURES): Hit[] => {
    const query = visualWords(vocabulary, siftOf(view, maxFeatures), { count: WORDS_EACH });
    return search(index, query, { limit, verify }).map((hit) => ({
      ...hit,
      matrix: hit.matrix && composeTransforms(hit.matrix, toFullSize),
    }));
  };
  const gray = workingImage("image", image, WORKING_SIDE);
  const hits = look(gray, scaling(gray, size));
  if (hits.length === 0 || hits[0].verified || verify === 0 || !thorough) return hits;
  for (const angle of hits[0].inliers >= PROMISING_INLIERS ? SQUEEZE_ANGLES : []) {
    const view = squeezedView(gray, angle, SQUEEZE, 1);
    const aside = look(view.image, composeTransforms(invertTransform(view.toView), scaling(gray, size)));
    if (aside[0]?.verified) return aside;
  }
  if (Math.max(image.width, image.height) < 1.2 * WORKING_SIDE) return hits;
  const large = workingImage("image", image, CLOSER_SIDE);
  const closer = look(large, scaling(large, size), CLOSER_FEATURES);
  return closer[0]?.verified ? closer : hits;
}

/**
 * Where the corners of a hit's photo lie in the query, clockwise from its top left. Null if the hit is not verified,
 * or if a corner would lie behind the camera.
 */
export function hitOutline(collection: Collection, hit: Hit): Matrix<Float64Array> | null {
  checkCollection(collection);
  checkObject("hit", hit, "a hit from searchPhotos");
  const at = collection.index.ids.indexOf(hit.id);
  if (at < 0) reject("INVALID_INPUT", "hit.id", "an id of the collection", hit.id);
  if (!hit.matrix) return null;
  const [right, bottom] = [collection.sizes[2 * at] - 0.5, collection.sizes[2 * at + 1] - 0.5];
  const corners = [
    [-0.5, -0.5],
    [right, -0.5],
    [right, bottom],
    [-0.5, bottom],
  ];
  const [g, h, i] = hit.matrix.data.slice(6);
  return corners.every(([x, y]) => g * x + h * y + i > 0) ? transformPoints(hit.matrix, corners) : null;
}
