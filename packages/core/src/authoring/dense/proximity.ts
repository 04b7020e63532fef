// Orders points so that each run of eight lies close together.
import type { Floats } from "./vectors";

const RUN = 8;
const ROUNDS = 4;

function meanOf(points: Floats[], members: number[]): Float64Array {
  const mean = new Float64Array(points[0].length);
  for (const member of members)
    for (let col = 0; col < mean.length; col++) mean[col] += points[member][col] / members.length;
  return mean;
}

function along(point: Floats, direction: Float64Array): number {
  let sum = 0;
  for (let col = 0; col < direction.length; col++) sum += point[col] * direction[col];
  return sum;
}

/** Halves `members` by two-means with equal sizes, and then each half in turn. */
export function byProximity(points: Floats[], members: number[]): number[] {
  if (members.length <= RUN) return members;
  const half = RUN * Math.ceil(members.length / RUN / 2);
  let ordered = members;
  for (let round = 0; round < ROUNDS; round++) {
    const low = meanOf(points, ordered.slice(0, half));
    const direction = meanOf(points, ordered.slice(half)).map((value, col) => value - low[col]);
    const places = ordered.map((member) => ({ member, place: along(points[member], direction) }));
    ordered = places.sort((a, b) => a.place - b.place).map(({ member }) => member);
  }
  return [...byProximity(points, ordered.slice(0, half)), ...byProximity(points, ordered.slice(half))];
}
