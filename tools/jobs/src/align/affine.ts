// Features that keep their shape under a steep change of viewpoint.
import type { Matrix } from "@vl/core";
import { gatherRows } from "@vl/core/authoring";
import { invertTransform } from "@vl/geometry";
import { mser } from "@vl/mser";
import { describeRegions } from "@vl/sift";
import type { Gray } from "../working-image";
import { siftFeatures } from "./features";
import { localMap, mapPoint, type Point } from "./points";
import { coveredBy, depthIn } from "./regions";
import { rotatedView, squeezedView, type View } from "./views";

/** The first two rows of the transform that takes the unit circle to a feature's ellipse. */
export type Shape = Float64Array;

export interface AffineFeatures {
  shapes: Matrix<Float64Array>;
  descriptors: Matrix<Uint8Array>;
}

const MOST_REGIONS = 3000;
const MOST_TILTED_FRAMES = 600;
/** A SIFT frame is as large as a region whose radius is this many of its scales. */
const RADIUS_IN_SCALES = 2;
// A frame within this many of its scales of a view's padding was found on, or is described by, the padding's edge.
const CLEARANCE_SCALES = 4;
export function centreOf(shape: Shape): Point {
  return { x: shape[2], y: shape[5] };
}

export function regionFeatures(image: Gray): AffineFeatures {
  const { regions } = mser(image, { delta: 4, minPixels: 30, maxArea: 0.05, maxVariation: 0.5 });
  const stablest = regions.sort((a, b) => a.variation - b.variation).slice(0, MOST_REGIONS);
  const { frames, shapes, descriptors } = describeRegions(image, stablest, { root: true });
  const data = new Float64Array(6 * frames.rows);
  for (let row = 0; row < frames.rows; row++) {
    const [x, y] = frames.data.subarray(4 * row);
    // Engines differ in the last bit of a sine, which rounding hides.
    const [a11, a12, a21, a22] = shapes.data.subarray(4 * row, 4 * row + 4).map(Math.fround);
    data.set([a11, a12, x, a21, a22, y], 6 * row);
  }
  return { shapes: { data, rows: frames.rows, cols: 6 }, descriptors };
}

function featuresInView(image: Gray, view: View): AffineFeatures {
  const { frames, descriptors } = siftFeatures(view.image, false, MOST_TILTED_FRAMES);
  const sides = coveredBy(image, view.toView, { x: 0, y: 0 });
  const toImage = invertTransform(view.toView);
  const { alongX, alongY } = localMap(toImage, { x: 0, y: 0 });
  const rows: number[] = [];
  const shapes: number[] = [];
  for (let row = 0; row < frames.rows; row++) {
    const [x, y, scale, direction] = frames.data.subarray(4 * row, 4 * row + 4);
    if (sides.some((side) => depthIn(side, { x, y }) < CLEARANCE_SCALES * scale)) continue;
    const cos = RADIUS_IN_SCALES * scale * Math.fround(Math.cos(direction));
    const sin = RADIUS_IN_SCALES * scale * Math.fround(Math.sin(direction));
    const centre = mapPoint(toImage, { x, y });
    rows.push(row);
    shapes.push(alongX.x * cos + alongY.x * sin, alongY.x * cos - alongX.x * sin, centre.x);
    shapes.push(alongX.y * cos + alongY.y * sin, alongY.y * cos - alongX.y * sin, centre.y);
  }
  return {
    shapes: { data: Float64Array.from(shapes), rows: rows.length, cols: 6 },
    descriptors: gatherRows(descriptors, rows),
  };
}

/**
 * SIFT as two cameras would see it, which lean towards `angle` and at right angles to it until widths shrink by
 * `tilt` (Morel and Yu 2009).
 */
export function tiltedFeatures(image: Gray, tilt: number, angle: number): AffineFeatures[] {
  const rotated = rotatedView(image, angle);
  return [squeezedView(rotated, tilt, 1), squeezedView(rotated, 1, tilt)].map((view) =>
    featuresInView(image, view),
  );
}
