import type { Matrix } from "@vl/core";
import { checkObject, reject } from "@vl/core/authoring";
import { transformPoints } from "@vl/geometry";
import type { Hit } from "@vl/search";
import type { Size } from "../working-image";
import { checkCollection } from "./collection";
import type { Collection } from "./types";

/**
 * Where the corners of a hit's photo lie in the query, clockwise from its top left. Null if the hit is not verified,
 * or if a corner would lie behind the camera.
 */
export function hitOutline(collection: Collection, hit: Hit): Matrix<Float64Array> | null {
  checkCollection(collection);
  checkObject("hit", hit, "a hit from searchPhotos");
  const at = collection.index.ids.indexOf(hit.id);
  if (at < 0) reject("INVALID_INPUT", "hit.id", "an id of the collection", hit.id);
  return outlineOf(hit, { width: collection.sizes[2 * at], height: collection.sizes[2 * at + 1] });
}

export function outlineOf(hit: Hit, { width, height }: Size): Matrix<Float64Array> | null {
  if (!hit.matrix) return null;
  const right = width - 0.5;
  const bottom = height - 0.5;
  const corners = [
    [-0.5, -0.5],
    [right, -0.5],
    [right, bottom],
    [-0.5, bottom],
  ];
  const [g, h, i] = hit.matrix.data.slice(6);
  return corners.every(([x, y]) => g * x + h * y + i > 0) ? transformPoints(hit.matrix, corners) : null;
}
