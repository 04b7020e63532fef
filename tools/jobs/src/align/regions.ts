// Convex regions: the part of a view that an image covers, and the part that two images share.
import { lengthOf } from "@vl/core/authoring";
import { invertTransform, type Transform } from "@vl/geometry";
import type { HalfPlane } from "@vl/geometry/internal";
import type { Size } from "../working-image";
import type { Point } from "./points";

export interface Bounds extends Point, Size {}

/** How far a point lies inside a half-plane, in pixels. */
export function depthIn({ x, y, offset }: HalfPlane, point: Point): number {
  return x * point.x + y * point.y + offset;
}

/** The part of a view that shows an image of this size, less `margin` pixels of the view. `known` is a point in it. */
export function coveredBy({ width, height }: Size, toView: Transform, known: Point, margin = 0): HalfPlane[] {
  const m = invertTransform(toView).data;
  // The sign that the homogeneous coordinate has in front of the camera.
  const sign = Math.sign(m[6] * known.x + m[7] * known.y + m[8]);
  const side = (row: number, direction: number, edge: number): HalfPlane => {
    const x = sign * direction * (m[3 * row] - edge * m[6]);
    const y = sign * direction * (m[3 * row + 1] - edge * m[7]);
    const offset = sign * direction * (m[3 * row + 2] - edge * m[8]);
    const length = lengthOf(x, y) || 1;
    return { x: x / length, y: y / length, offset: offset / length - margin };
  };
  return [side(0, 1, 0), side(0, -1, width - 1), side(1, 1, 0), side(1, -1, height - 1)];
}

export function cornersOf({ x = 0, y = 0, width, height }: Size & Partial<Point>): Point[] {
  const right = x + width - 1;
  const bottom = y + height - 1;
  return [
    { x, y },
    { x: right, y },
    { x: right, y: bottom },
    { x, y: bottom },
  ];
}

/** The part of a convex polygon inside a half-plane (Sutherland and Hodgman 1974). */
export function clipped(polygon: Point[], plane: HalfPlane): Point[] {
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const fromDepth = depthIn(plane, from);
    const toDepth = depthIn(plane, to);
    const kept = fromDepth >= 0 ? [from] : [];
    if (fromDepth >= 0 === toDepth >= 0) return kept;
    const share = fromDepth / (fromDepth - toDepth);
    return [...kept, { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) }];
  });
}

export function areaOf(polygon: Point[]): number {
  const twice = polygon.reduce((sum, from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    return sum + from.x * to.y - to.x * from.y;
  }, 0);
  return Math.abs(twice) / 2;
}

export function boundsOf(points: Point[]): Bounds {
  const xs = points.map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  const x = Math.min(...xs);
  const y = Math.min(...ys);
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}
