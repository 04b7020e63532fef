// Features of rising cost, and their matches.

import type { Matrix } from "@vl/core";
import { gatherRows, lengthOf } from "@vl/core/authoring";
import { invertTransform, type Transform, transformPoints } from "@vl/geometry";
import { kdforest, kdforestQuery } from "@vl/kdtree";
import { mser } from "@vl/mser";
import { describeRegions, matchDescriptors, sift } from "@vl/sift";
import type { Gray } from "../working-image";
import { squeezedView } from "./views";

export interface Features {
  /** x and y first. */
  frames: Matrix<Float64Array>;
  descriptors: Matrix<Uint8Array>;
}

/** x and y in the moving image, and x and y in the fixed one. */
export type Match = [number, number, number, number];

const MOST_FRAMES = 4000;
const MOST_REGIONS = 3000;
const VIEWS_PER_TILT = 2.5;
const RATIO = 0.85;
// Nested regions, and one point seen at several tilts, must not count as each other's rivals.
const RIVAL_PIXELS = 10;
const NEIGHBOURS = 8;
// Below this many pixels, an image is doubled to give enough frames.
const SMALL_PIXELS = 2e5;

export function siftFeatures(
  image: Gray,
  doubles: boolean = image.width * image.height < SMALL_PIXELS,
  maxFeatures: number = MOST_FRAMES,
): Features {
  return sift(image, { firstOctave: doubles ? -1 : 0, peakThreshold: 0.7, maxFeatures, root: true });
}

export function regionFeatures(image: Gray): Features {
  const { regions } = mser(image, { delta: 4, minPixels: 30, maxArea: 0.05, maxVariation: 0.5 });
  return describeRegions(image, regions.sort((a, b) => a.variation - b.variation).slice(0, MOST_REGIONS), {
    root: true,
  });
}

/** Features of a view of `image`, at their places in the image; those that fall outside it are dropped. */
export function mappedBack({ frames, descriptors }: Features, toView: Transform, image: Gray): Features {
  const { data } = transformPoints(invertTransform(toView), frames);
  const isInside = (row: number): boolean =>
    Math.min(
      data[2 * row],
      data[2 * row + 1],
      image.width - 1 - data[2 * row],
      image.height - 1 - data[2 * row + 1],
    ) > 2;
  const rows = Array.from({ length: frames.rows }, (_, row) => row).filter(isInside);
  return {
    frames: {
      data: Float64Array.from(rows.flatMap((row) => [data[2 * row], data[2 * row + 1]])),
      rows: rows.length,
      cols: 2,
    },
    descriptors: gatherRows(descriptors, rows),
  };
}

/** Frames of the image as cameras that lean this far would see it, from all round (Morel and Yu 2009). */
export function tiltedFeatures(image: Gray, tilt: number): Features[] {
  const count = Math.round(VIEWS_PER_TILT * tilt);
  return Array.from({ length: count }, (_, index) => {
    const view = squeezedView(image, (Math.PI * index) / count, tilt, 1);
    return mappedBack(siftFeatures(view.image, tilt > 4, Math.ceil(MOST_FRAMES / tilt)), view.toView, image);
  });
}

function pointOf({ frames }: Features, row: number): [number, number] {
  return [frames.data[row * frames.cols], frames.data[row * frames.cols + 1]];
}

export function plainMatches(a: Features, b: Features): Match[] {
  const { data, rows } = matchDescriptors(a.descriptors, b.descriptors, {
    maxRatio: RATIO,
    mutual: true,
  }).pairs;
  return Array.from({ length: rows }, (_, row) => [
    ...pointOf(a, data[2 * row]),
    ...pointOf(b, data[2 * row + 1]),
  ]);
}

/** The ratio test against the nearest rival that lies elsewhere (Mishkin et al. 2015). The clearest come first. */
export function matchesAmongRepeats(moving: Features[], fixed: Features[]): Match[] {
  const [from, to] = [moving, fixed].map((all) =>
    all.flatMap((features) =>
      Array.from({ length: features.frames.rows }, (_, row) => pointOf(features, row)),
    ),
  );
  if (from.length === 0 || to.length === 0) return [];
  const forest = kdforest(
    fixed.map(({ descriptors }) => descriptors),
    { trees: 4 },
  );
  const { indices, distances } = kdforestQuery(
    forest,
    moving.map(({ descriptors }) => descriptors),
    { k: NEIGHBOURS, maxComparisons: 192 },
  );
  const ranked = from.flatMap((point, row) => {
    const near = indices.data.subarray(row * NEIGHBOURS, (row + 1) * NEIGHBOURS);
    const [x, y] = to[near[0]];
    const rival = near.findIndex(
      (other) => other >= 0 && lengthOf(to[other][0] - x, to[other][1] - y) > RIVAL_PIXELS,
    );
    const ratio = Math.sqrt(
      distances.data[row * NEIGHBOURS] /
        distances.data[row * NEIGHBOURS + (rival < 0 ? NEIGHBOURS - 1 : rival)],
    );
    return rival < 0 || ratio < RATIO ? [{ ratio, match: [...point, x, y] as Match }] : [];
  });
  return ranked.sort((a, b) => a.ratio - b.ratio || 0).map(({ match }) => match);
}
