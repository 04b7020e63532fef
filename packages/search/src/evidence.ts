// Whether a model's inliers show one object in both images.
import type { Match } from "./matches";

// Points within a cell of this fine grid over an image are one point.
const POINT_CELLS = 200;
// Shares of an image's square. A logo, a banner or a title that two objects have in common covers less than the
// first. With very many inliers the second will do, as for a long, thin image.
const LEAST_AREA = 0.06;
const LEAST_AREA_OF_MANY = 0.02;
const MANY = 100;
// The outermost inliers may be there by chance, and would stretch the area.
const INNER_SHARE = 0.85;

function cellOf(x: number, y: number): number {
  return Math.floor((x + 0.5) * POINT_CELLS) * (POINT_CELLS + 2) + Math.floor((y + 0.5) * POINT_CELLS);
}

/** One match for each point of either side: a keypoint's several angles or words would otherwise fake a model. */
export function distinct(matches: Match[]): Match[] {
  const inImage = new Set<number>();
  const inQuery = new Set<number>();
  return matches.filter(({ x, y, u, v }) => {
    const from = cellOf(x, y);
    const to = cellOf(u, v);
    return !inImage.has(from) && !inQuery.has(to) && inImage.add(from) && inQuery.add(to);
  });
}

interface Point {
  x: number;
  y: number;
}

/** The mean, and the covariances. */
interface Moments extends Point {
  xx: number;
  xy: number;
  yy: number;
}

function momentsOf(points: Point[]): Moments {
  const mean = (term: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const meanX = mean(({ x }) => x);
  const meanY = mean(({ y }) => y);
  return {
    x: meanX,
    y: meanY,
    xx: mean(({ x }) => (x - meanX) ** 2),
    xy: mean(({ x, y }) => (x - meanX) * (y - meanY)),
    yy: mean(({ y }) => (y - meanY) ** 2),
  };
}

/** Proportional to the squared Mahalanobis distance from the mean. */
function remoteness(point: Point, { x, y, xx, xy, yy }: Moments): number {
  const dx = point.x - x;
  const dy = point.y - y;
  return yy * dx ** 2 - 2 * xy * dx * dy + xx * dy ** 2;
}

/** The area of an evenly filled rectangle that is spread as the inner points are. */
function areaOf(points: Point[]): number {
  const all = momentsOf(points);
  const outwards = [...points].sort((a, b) => remoteness(a, all) - remoteness(b, all));
  const { xx, xy, yy } = momentsOf(outwards.slice(0, points.length * INNER_SHARE));
  return 12 * Math.sqrt(Math.max(0, xx * yy - xy * xy));
}

/** More inliers than unrelated photos with this many matches were seen to reach. */
export function beyondChance(matches: number): number {
  return 9 + Math.sqrt(matches) / 3;
}

/** Either image will do: a crop covers little of its original, and a distant object little of the query. */
export function isWidespread(inliers: Match[]): boolean {
  const least = inliers.length < MANY ? LEAST_AREA : LEAST_AREA_OF_MANY;
  return areaOf(inliers) >= least || areaOf(inliers.map(({ u, v }) => ({ x: u, y: v }))) >= least;
}
