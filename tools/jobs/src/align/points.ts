import { lengthOf } from "@vl/core/authoring";
import type { Transform } from "@vl/geometry";

export interface Point {
  x: number;
  y: number;
}

/** What a transform does near a point: where it takes a step along x, and one along y. */
export interface LocalMap {
  alongX: Point;
  alongY: Point;
}

export function mapPoint({ data: m }: Transform, { x, y }: Point): Point {
  const w = m[6] * x + m[7] * y + m[8];
  return { x: (m[0] * x + m[1] * y + m[2]) / w, y: (m[3] * x + m[4] * y + m[5]) / w };
}

export function distance(a: Point, b: Point): number {
  return lengthOf(a.x - b.x, a.y - b.y);
}

export function centroid(points: Point[]): Point {
  const x = points.reduce((sum, point) => sum + point.x, 0);
  const y = points.reduce((sum, point) => sum + point.y, 0);
  return { x: x / points.length, y: y / points.length };
}

export function localMap(matrix: Transform, { x, y }: Point): LocalMap {
  const origin = mapPoint(matrix, { x, y });
  const right = mapPoint(matrix, { x: x + 1, y });
  const below = mapPoint(matrix, { x, y: y + 1 });
  return {
    alongX: { x: right.x - origin.x, y: right.y - origin.y },
    alongY: { x: below.x - origin.x, y: below.y - origin.y },
  };
}

/** How many pixels a step along x, and one along y, become near a point. */
export function stretchAt(matrix: Transform, point: Point): { across: number; down: number } {
  const { alongX, alongY } = localMap(matrix, point);
  return { across: lengthOf(alongX.x, alongX.y), down: lengthOf(alongY.x, alongY.y) };
}

/** The singular values of a local map, and the direction of the longer axis after it. */
export function axesOf({ alongX, alongY }: LocalMap): { long: number; short: number; angle: number } {
  const rotation = { x: alongX.x + alongY.y, y: alongX.y - alongY.x };
  const reflection = { x: alongX.x - alongY.y, y: alongX.y + alongY.x };
  const even = lengthOf(rotation.x, rotation.y) / 2;
  const odd = lengthOf(reflection.x, reflection.y) / 2;
  // Engines differ in the last bit, which rounding hides.
  const angle = Math.fround(
    (Math.atan2(rotation.y, rotation.x) + Math.atan2(reflection.y, reflection.x)) / 2,
  );
  return { long: even + odd, short: Math.abs(even - odd), angle };
}
