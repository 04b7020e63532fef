// Matches affine features, among which nested regions and one point seen at several tilts must not count as each
// other's rivals in the ratio test (Mishkin et al. 2015).

import type { Matrix } from "@vl/core";
import { checkMatrix, gatherRows } from "@vl/core/authoring";
import { matchDescriptors } from "@vl/sift";
import { type AffineFeatures, centreOf, type Shape } from "./affine";
import { ANY_NEAREST } from "./features";
import { distance } from "./points";

/** The shapes of two matched features. */
export interface AffineMatch {
  moving: Shape;
  fixed: Shape;
}

interface Neighbour {
  shape: Shape;
  squaredDistance: number;
}

const RATIO = 0.92;
const MOST_MATCHES = 600;
const RIVAL_PIXELS = 10;
// The fixed features are dealt into sets by the tile that they lie in. The nearest in each set then stand in for the
// nearest few of all, at the cost of one search.
const TILE_PIXELS = 32;
const SETS_PER_SIDE = 3;

function joined(views: AffineFeatures[]): { shapes: Shape[]; descriptors: Matrix<Uint8Array> } {
  const shapes = views.flatMap(({ shapes: { data, rows } }) =>
    Array.from({ length: rows }, (_, row) => data.subarray(6 * row, 6 * row + 6)),
  );
  return {
    shapes,
    descriptors: checkMatrix<Uint8Array>(
      "descriptors",
      views.map(({ descriptors }) => descriptors),
      [Uint8Array],
    ),
  };
}

function setOf(shape: Shape): number {
  const { x, y } = centreOf(shape);
  const along = (place: number): number => Math.floor(Math.max(0, place) / TILE_PIXELS) % SETS_PER_SIDE;
  return along(y) * SETS_PER_SIDE + along(x);
}

/** The clearest first. */
export function clearestMatches(movingViews: AffineFeatures[], fixedViews: AffineFeatures[]): AffineMatch[] {
  const moving = joined(movingViews);
  const fixed = joined(fixedViews);
  const neighbours = moving.shapes.map((): Neighbour[] => []);
  for (let set = 0; set < SETS_PER_SIDE ** 2; set++) {
    const rows = [...fixed.shapes.keys()].filter((row) => setOf(fixed.shapes[row]) === set);
    const { pairs, squaredDistances } = matchDescriptors(
      moving.descriptors,
      gatherRows(fixed.descriptors, rows),
      ANY_NEAREST,
    );
    for (const [pair, squaredDistance] of squaredDistances.entries())
      neighbours[pairs.data[2 * pair]].push({
        shape: fixed.shapes[rows[pairs.data[2 * pair + 1]]],
        squaredDistance,
      });
  }
  const ranked = neighbours.flatMap((near, row) => {
    const [nearest, ...others] = near.sort((a, b) => a.squaredDistance - b.squaredDistance);
    const rival = others.find(
      ({ shape }) => distance(centreOf(shape), centreOf(nearest.shape)) > RIVAL_PIXELS,
    );
    if (!rival) return [];
    const ratio = Math.sqrt(nearest.squaredDistance / rival.squaredDistance);
    return ratio < RATIO ? { moving: moving.shapes[row], fixed: nearest.shape, ratio } : [];
  });
  return ranked.sort((a, b) => a.ratio - b.ratio).slice(0, MOST_MATCHES);
}
