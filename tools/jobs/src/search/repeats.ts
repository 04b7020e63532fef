// Which keypoints of two photos coincide under a homography, whatever their words.
import type { Matrix } from "@vl/core";
import { invertTransform, type Transform } from "@vl/geometry";
import type { Size } from "../working-image";

export type Frames = Matrix<Float64Array | Float32Array>;

/** A photo's keypoints, and the map from their coordinates to its full-size pixels. */
export interface Side {
  frames: Frames;
  size: Size;
  toFullSize?: Transform;
}

/** A keypoint in the query's full-size pixels. */
export interface Keypoint {
  row: number;
  x: number;
  y: number;
  scale: number;
  angle: number;
  /** The keypoint of the other photo that it coincides with. */
  twin?: Keypoint;
}

export interface Overlap {
  ofPhoto: Keypoint[];
  ofQuery: Keypoint[];
  /** The rows of all of the query's keypoints that have a twin, however fine. */
  repeatedRows: number[];
  /** Of the area of whichever photo it covers more. */
  share: number;
}

// How far twins may be apart: in their own scales, in the ratio of those, and in angle.
const PLACE_SLACK = 0.8;
const SCALE_SLACK = 1.35;
const ANGLE_SLACK = 0.35;
// The error of the homography, as a share of the query's longer side.
const MODEL_SLACK = 0.003;
// Keypoints finer than this share of one photo's are too fine for it to have found.
const FINEST_SHARE = 0.15;
const PROBES_ACROSS = 10;

/** Undefined behind the camera. */
function mapped({ row, x, y, scale, angle }: Keypoint, { data }: Transform): Keypoint | undefined {
  const w = data[6] * x + data[7] * y + data[8];
  if (!(w > 0)) return undefined;
  const u = (data[0] * x + data[1] * y + data[2]) / w;
  const v = (data[3] * x + data[4] * y + data[5]) / w;
  const uByX = (data[0] - data[6] * u) / w;
  const uByY = (data[1] - data[7] * u) / w;
  const vByX = (data[3] - data[6] * v) / w;
  const vByY = (data[4] - data[7] * v) / w;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return {
    row,
    x: u,
    y: v,
    scale: scale * Math.sqrt(Math.abs(uByX * vByY - uByY * vByX)),
    angle: Math.atan2(vByX * cos + vByY * sin, uByX * cos + uByY * sin),
  };
}

/** In the photo's own full-size pixels. */
function keypointsOf({ frames: { data, rows }, toFullSize }: Side): Keypoint[] {
  return Array.from({ length: rows }, (_, row) => {
    const [x, y, scale, angle] = data.subarray(4 * row, 4 * row + 4);
    const keypoint = { row, x, y, scale, angle };
    return (toFullSize && mapped(keypoint, toFullSize)) ?? keypoint;
  });
}

function isInside(point: Keypoint | undefined, { width, height }: Size): point is Keypoint {
  return !!point && point.x >= 0 && point.y >= 0 && point.x < width && point.y < height;
}

function shareInside({ width, height }: Size, transform: Transform, other: Size): number {
  const probes = Array.from({ length: PROBES_ACROSS ** 2 }, (_, at) => ({
    x: (((at % PROBES_ACROSS) + 0.5) * width) / PROBES_ACROSS,
    y: ((Math.floor(at / PROBES_ACROSS) + 0.5) * height) / PROBES_ACROSS,
  }));
  const inside = probes.filter((probe) =>
    isInside(mapped({ ...probe, row: 0, scale: 1, angle: 0 }, transform), other),
  );
  return inside.length / probes.length;
}

function finestScale(keypoints: Keypoint[]): number {
  const scales = Float64Array.from(keypoints, ({ scale }) => scale).sort();
  return scales[Math.floor(FINEST_SHARE * scales.length)] ?? 0;
}

function pairUp(ofPhoto: Keypoint[], ofQuery: Keypoint[], modelSlack: number): void {
  ofQuery.sort((a, b) => a.x - b.x || a.row - b.row);
  for (const point of ofPhoto) {
    const reach = modelSlack + PLACE_SLACK * point.scale;
    let first = 0;
    for (let end = ofQuery.length; first < end; ) {
      const middle = (first + end) >> 1;
      if (ofQuery[middle].x < point.x - reach) first = middle + 1;
      else end = middle;
    }
    for (let at = first; at < ofQuery.length && ofQuery[at].x <= point.x + reach; at++) {
      const other = ofQuery[at];
      const isNear = (other.x - point.x) ** 2 + (other.y - point.y) ** 2 <= reach ** 2;
      if (!isNear || other.scale > SCALE_SLACK * point.scale || point.scale > SCALE_SLACK * other.scale)
        continue;
      if (Math.cos(other.angle - point.angle) < Math.cos(ANGLE_SLACK)) continue;
      point.twin = other;
      other.twin = point;
    }
  }
}

/** The keypoints that both photos could have found: those in their overlap, at scales that both resolve. */
export function overlapOf(photo: Side, query: Side, toQuery: Transform): Overlap {
  const toPhoto = invertTransform(toQuery);
  // An inverse is defined up to its sign, and `mapped` needs the right one.
  const { data } = toQuery;
  const product = toPhoto.data[6] * data[2] + toPhoto.data[7] * data[5] + toPhoto.data[8] * data[8];
  if (product < 0) toPhoto.data.set(toPhoto.data.map((value) => -value));
  const ofPhoto = keypointsOf(photo)
    .map((point) => mapped(point, toQuery))
    .filter((point) => isInside(point, query.size));
  const ofQuery = keypointsOf(query).filter((point) => isInside(mapped(point, toPhoto), photo.size));
  pairUp(ofPhoto, ofQuery, MODEL_SLACK * Math.max(query.size.width, query.size.height));
  const finest = Math.max(finestScale(ofPhoto), finestScale(ofQuery));
  const isResolved = ({ scale }: Keypoint): boolean => scale >= finest;
  const share = Math.max(
    shareInside(photo.size, toQuery, query.size),
    shareInside(query.size, toPhoto, photo.size),
  );
  const repeatedRows = ofQuery.filter(({ twin }) => twin).map(({ row }) => row);
  return { ofPhoto: ofPhoto.filter(isResolved), ofQuery: ofQuery.filter(isResolved), repeatedRows, share };
}
