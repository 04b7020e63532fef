// Tells a shared picture from shared furniture: a frame, a toolbar or a watermark around or over different pictures.
// The measure is repeatability: the share of the keypoints in a region that have a twin in the other photo.
import type { Transform } from "@vl/geometry";
import { type Keypoint, overlapOf, type Side } from "./repeats";

type Axis = "x" | "y";

// An overlay keeps its axes to within this share of the query's longer side, or a pixel.
const AXIS_SLACK = 0.002;
const FITS = 3;
// The middle of the overlap: its share of each side, and its grid.
const MIDDLE_SHARE = 0.6;
const MIDDLE_CELLS = 6;
// A cell counts up to this repeatability, so that one perfect strip cannot stand for the whole middle.
const FULL_REPEATABILITY = 0.4;
// Copies were seen to reach this in the middle, and watermarks not. Half of it will do at HALF_EVIDENCE keypoints.
const COPY_REPEATABILITY = 0.2;
const HALF_EVIDENCE = 100;
// In standard deviations of the twins from their centre.
const HOLE_RADII = [0.6, 0.8];
const RIM_RADIUS = 1.8;
const LEAST_IN_HOLE = 100;
// Of the rim's repeatability.
const HOLE_SHARE = 0.1;
const LEAST_MIRRORED_SHARE = 0.6;

function mean<Item>(items: Item[], term: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + term(item), 0) / items.length;
}

/** Keypoints weigh by their scale: large ones survive compression, and thin lettering makes few of them. */
function repeatability(points: Keypoint[]): number {
  return mean(points, ({ scale, twin }) => (twin ? scale : 0)) / mean(points, ({ scale }) => scale);
}

/** The median error of the twins along one axis, under the best scale and shift of that axis alone. */
function axisError(paired: Keypoint[], { frames }: Side, axis: Axis): number {
  const pairs = paired.map(({ row, twin }) => ({
    from: frames.data[4 * row + (axis === "x" ? 0 : 1)],
    to: (twin as Keypoint)[axis],
    error: 0,
  }));
  // Some twins are there by chance, so each fit but the first takes the better half.
  for (let round = 0; round < FITS; round++) {
    const trusted = round === 0 ? pairs : pairs.slice(0, pairs.length >> 1);
    const fromCentre = mean(trusted, ({ from }) => from);
    const toCentre = mean(trusted, ({ to }) => to);
    const covariance = mean(trusted, ({ from, to }) => (from - fromCentre) * (to - toCentre));
    const slope = covariance / mean(trusted, ({ from }) => (from - fromCentre) ** 2);
    for (const pair of pairs) pair.error = Math.abs(toCentre + slope * (pair.from - fromCentre) - pair.to);
    pairs.sort((a, b) => a.error - b.error);
  }
  return pairs[pairs.length >> 1]?.error ?? Infinity;
}

/** Whether the match has no rotation or perspective, as when software has drawn one thing on both. */
function keepsAxes(paired: Keypoint[], photo: Side, { size }: Side): boolean {
  const slack = Math.max(1, AXIS_SLACK * Math.max(size.width, size.height));
  return axisError(paired, photo, "x") + axisError(paired, photo, "y") <= slack;
}

/** Gives the middle's column or row that a point is in, which is out of range outside the middle. */
function cellAlong(points: Keypoint[], axis: Axis): (point: Keypoint) => number {
  const low = points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
  const high = points.reduce((most, point) => Math.max(most, point[axis]), -Infinity);
  return (point) =>
    Math.floor((((point[axis] - low) / (high - low) - 0.5) / MIDDLE_SHARE + 0.5) * MIDDLE_CELLS);
}

function differsInMiddle(points: Keypoint[]): boolean {
  const columnOf = cellAlong(points, "x");
  const rowOf = cellAlong(points, "y");
  const cells = Array.from({ length: MIDDLE_CELLS ** 2 }, (): Keypoint[] => []);
  for (const point of points) {
    const column = columnOf(point);
    const row = rowOf(point);
    if (Math.min(column, row) >= 0 && Math.max(column, row) < MIDDLE_CELLS)
      cells[row * MIDDLE_CELLS + column].push(point);
  }
  const textured = cells.filter((cell) => cell.length > 1);
  const count = textured.flat().length;
  const reached = mean(textured, (cell) => Math.min(FULL_REPEATABILITY, repeatability(cell)));
  return count > 0 && reached < (COPY_REPEATABILITY * count) / (count + HALF_EVIDENCE);
}

/** Whether the twins surround keypoints that do not repeat, as a frame or a screen does from any viewpoint. */
function hasHole(points: Keypoint[], paired: Keypoint[]): boolean {
  const centreX = mean(paired, ({ x }) => x);
  const centreY = mean(paired, ({ y }) => y);
  const xx = mean(paired, ({ x }) => (x - centreX) ** 2);
  const xy = mean(paired, ({ x, y }) => (x - centreX) * (y - centreY));
  const yy = mean(paired, ({ y }) => (y - centreY) ** 2);
  const radiusOf = ({ x, y }: Keypoint): number => {
    const dx = x - centreX;
    const dy = y - centreY;
    return Math.sqrt((yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy));
  };
  return HOLE_RADII.some((radius) => {
    const hole = points.filter((point) => radiusOf(point) < radius);
    const rim = points.filter((point) => radiusOf(point) >= radius && radiusOf(point) < RIM_RADIUS);
    return hole.length >= LEAST_IN_HOLE && repeatability(hole) < HOLE_SHARE * repeatability(rim);
  });
}

function isMirrored({ data }: Transform): boolean {
  const [a, b, c, d, e, f, g, h, i] = data;
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0;
}

/** The query's rows that lie on furniture, if that is all that the two share. `photo` is in its full-size pixels. */
export function furnitureOf(photo: Side, query: Side, toQuery: Transform): number[] | undefined {
  const { ofPhoto, ofQuery, repeatedRows, share } = overlapOf(photo, query, toQuery);
  const points = [...ofPhoto, ...ofQuery];
  const paired = ofPhoto.filter(({ twin }) => twin);
  // Lettering looks much like its own mirror image, so a mirrored match must be a copy of most of a photo.
  if (isMirrored(toQuery) && share < LEAST_MIRRORED_SHARE) return repeatedRows;
  const isOverlay = (isMirrored(toQuery) || keepsAxes(paired, photo, query)) && differsInMiddle(points);
  return isOverlay || hasHole(points, paired) ? repeatedRows : undefined;
}
