// An image as other cameras would see it.

import { resize } from "@vl/core/image";
import { composeTransforms, invertTransform, type Transform, warpImage } from "@vl/geometry";
import { type Gray, type Size, scaling } from "../working-image";
import type { Mask } from "./mask";
import { axesOf, centroid, localMap, mapPoint, type Point, stretchAt } from "./points";
import { areaOf, boundsOf, clipped, cornersOf, coveredBy } from "./regions";

export interface View {
  image: Gray;
  /** From the original's pixels to the view's. */
  toView: Transform;
}

export interface Pair {
  moving: Gray;
  fixed: Gray;
  /** The places in both frames that say nothing about the scene. */
  overlay?: Mask;
}

const GREY = 128;
const MOST_OVERSAMPLING = 16;
// An overlap that is thinner than this, in the pixels of its views, shows nothing.
const LEAST_SIDE = 24;
const MOST_SIDE = 4096;
// Common views enlarge the coarser image by at most this.
const MOST_ZOOM = 2;

/** The image rotated so that the direction `angle` runs across. */
export function rotatedView(image: Gray, angle: number): View {
  // Engines differ in the last bit, which rounding hides.
  const cos = Math.fround(Math.cos(angle));
  const sin = Math.fround(Math.sin(angle));
  const right = image.width - 1;
  const bottom = image.height - 1;
  const size = {
    width: Math.ceil(Math.abs(cos * right) + Math.abs(sin * bottom) + 1),
    height: Math.ceil(Math.abs(sin * right) + Math.abs(cos * bottom) + 1),
  };
  const turn = [
    [cos, sin, -Math.min(0, cos * right) - Math.min(0, sin * bottom)],
    [-sin, cos, -Math.min(0, -sin * right) - Math.min(0, cos * bottom)],
    [0, 0, 1],
  ];
  return { image: warpImage(image, turn, { ...size, fill: GREY }), toView: composeTransforms(turn) };
}

export function squeezedView({ image, toView }: View, across: number, down: number): View {
  const squeezed = resize(image, {
    width: Math.ceil(image.width / across),
    height: Math.ceil(image.height / down),
  });
  return { image: squeezed, toView: composeTransforms(toView, scaling(image, squeezed)) };
}

/** Warps to a larger size and then reduces, so that detail which the view shrinks near `centre` does not alias. */
function viewOf(image: Gray, toView: Transform, size: Size, centre: Point): View {
  const { across, down } = stretchAt(invertTransform(toView), centre);
  const oversampled = (side: number, factor: number): number =>
    factor > 1.2 ? Math.ceil(side * Math.min(MOST_OVERSAMPLING, factor)) : side;
  const large = { width: oversampled(size.width, across), height: oversampled(size.height, down) };
  const warped = warpImage(image, composeTransforms(toView, scaling(size, large)), { ...large, fill: GREY });
  return { image: resize(warped, size), toView };
}

/** The polygon of the fixed image that the moving one covers. `anchor` is a point of the moving image that lies in it. */
export function overlapOf(
  { moving, fixed }: Pair,
  matrix: Transform,
  anchor: Point,
  within?: Point[],
): Point[] {
  const centre = mapPoint(matrix, anchor);
  const sides = [...coveredBy(moving, matrix, centre), ...coveredBy(fixed, scaling(fixed, fixed), centre)];
  return sides.reduce(clipped, within ?? cornersOf(fixed));
}

/** Squeezes the fixed image wherever it is finer than the moving one near `anchor`. Nothing if `matrix` is absurd there. */
export function commonSqueeze(matrix: Transform, anchor: Point): Transform | undefined {
  const { long, short, angle } = axesOf(localMap(matrix, anchor));
  if (!(short > 1e-3 && long < 1e3)) return undefined;
  const cos = Math.fround(Math.cos(angle));
  const sin = Math.fround(Math.sin(angle));
  const first = 1 / Math.max(1, long);
  const second = 1 / Math.max(1, short);
  const shear = (first - second) * cos * sin;
  return composeTransforms([
    [first * cos * cos + second * sin * sin, shear, 0],
    [shear, first * sin * sin + second * cos * cos, 0],
    [0, 0, 1],
  ]);
}

export interface CommonViews {
  moving: View;
  fixed: View;
  /** A point of the views that both images cover. */
  centre: Point;
}

/**
 * Views of the overlap of two images, which lie over each other by `matrix`. Each has only the detail that both
 * have near `anchor`, a point of the moving image. They show about `pixels` of it,
 * and only the part `within` a convex polygon of the fixed image. Nothing if there is hardly any overlap.
 */
export function commonViews(
  pair: Pair,
  matrix: Transform,
  anchor: Point,
  pixels: number,
  within?: Point[],
): CommonViews | undefined {
  const squeeze = commonSqueeze(matrix, anchor);
  const overlap = overlapOf(pair, matrix, anchor, within);
  if (!squeeze || overlap.length < 3) return undefined;
  const squeezed = overlap.map((corner) => mapPoint(squeeze, corner));
  const bounds = boundsOf(squeezed);
  const zoom = Math.min(
    MOST_ZOOM,
    Math.sqrt(pixels / areaOf(squeezed)),
    MOST_SIDE / Math.max(bounds.width, bounds.height),
  );
  const size = { width: Math.ceil(zoom * bounds.width), height: Math.ceil(zoom * bounds.height) };
  if (!(Math.min(size.width, size.height) >= LEAST_SIDE)) return undefined;
  const fromFixed = composeTransforms(squeeze, [
    [zoom, 0, -zoom * bounds.x],
    [0, zoom, -zoom * bounds.y],
    [0, 0, 1],
  ]);
  const centre = mapPoint(fromFixed, centroid(overlap));
  return {
    moving: viewOf(pair.moving, composeTransforms(matrix, fromFixed), size, centre),
    fixed: viewOf(pair.fixed, fromFixed, size, centre),
    centre,
  };
}
