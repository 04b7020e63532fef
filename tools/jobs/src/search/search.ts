import type { Image, Matrix } from "@vl/core";
import { checkObject, checkOptionNames, integerOption, reject } from "@vl/core/authoring";
import { transformPoints } from "@vl/geometry";
import { type Hit, type SearchOptions, search, visualWords } from "@vl/search";
import { checkCollection } from "./collection";
import { type Detail, describe, fullSizeOf } from "./features";
import type { Collection, OriginalOption } from "./types";

const WORDS_EACH = 3;
const FIRST_LOOK: Detail = { maxSide: 640, maxFeatures: 2500 };
// For an object that fills little of a large photo, or is fainter than its surroundings.
const CLOSER_LOOK: Detail = { maxSide: 1280, maxFeatures: 8000 };

/**
 * The photos of a collection that show what `image` shows. Trust the `verified` hits, which come first; their
 * `matrix` takes that photo's full-size pixels to those of `image`.
 * @example const found = searchPhotos(collection, snapshot).find((hit) => hit.verified);
 */
export function searchPhotos(
  collection: Collection,
  image: Image,
  options: SearchOptions & OriginalOption = {},
): Hit[] {
  checkCollection(collection);
  checkOptionNames(options, ["limit", "verify", "original"]);
  const size = fullSizeOf("image", image, options);
  const { limit, verify } = options;
  if (limit !== undefined) integerOption("limit", limit, 1, Infinity);
  if (verify !== undefined) integerOption("verify", verify, 0, Infinity);
  const { vocabulary, index } = collection;
  if (!vocabulary) return [];
  const look = (detail: Detail): Hit[] => {
    const query = visualWords(vocabulary, describe("image", image, size, detail), { count: WORDS_EACH });
    return search(index, query, { limit, verify });
  };
  const hits = look(FIRST_LOOK);
  const hasMoreToShow = Math.max(image.width, image.height) > 1.2 * FIRST_LOOK.maxSide;
  if (hits.length === 0 || hits[0].verified || verify === 0 || !hasMoreToShow) return hits;
  const closer = look(CLOSER_LOOK);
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
