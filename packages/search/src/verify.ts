// The geometric check (Philbin et al. 2007): each match proposes a similarity, and the best few grow into homographies.
import { beyondChance, distinct, isWidespread } from "./evidence";
import { TURN } from "./frames";
import { type Homography, proposalOf, refit } from "./homography";
import type { Match } from "./matches";

export interface Verdict {
  inliers: number;
  /** Only if the match is beyond doubt. */
  model?: Homography;
}

// How far an inlier may be from a model: in angle, in the logarithm of scale, and in place as a share of the object's side.
const TURN_SLACK = 0.45;
const GROWTH_SLACK = 0.45;
const PLACE_SLACK = 0.012;
// One frame's scale and angle are rough, so its proposal errs by this share of the distance from it.
const DRIFT = 0.22;
const PROPOSALS_GROWN = 4;
// A proposal is grown if it has this share of the inliers that it will need.
const SHARE_TO_GROW = 0.4;
// The slack in place at each refit, in PLACE_SLACKs.
const REACHES = [4, 3, 2, 1.5, 1, 1];
const LEAST_TO_REFIT = 3;

/** The side of the smaller image, as the query sees it. */
function objectSide(zoom: number): number {
  return Math.min(1, zoom);
}

/** Sums the weights of the matches that roughly agree with one's proposal, and lists them in `agreeing`. */
function support(matches: Match[], seed: number, agreeing?: Match[]): number {
  const { x, y, u, v, growth, turn, weight } = matches[seed];
  const zoom = Math.exp(growth);
  const cos = zoom * Math.cos(turn);
  const sin = zoom * Math.sin(turn);
  const near = (PLACE_SLACK * objectSide(zoom)) ** 2;
  const count = matches.length;
  let sum = weight;
  agreeing?.push(matches[seed]);
  // Matches come by turn, so those in reach lie on either side, round the circle.
  for (let step = -1; step <= 1; step += 2) {
    for (let at = seed + step, seen = 1; seen < count; at += step, seen++) {
      const laps = at < 0 ? -1 : at < count ? 0 : 1;
      const other = matches[at - laps * count];
      if (Math.abs(other.turn + laps * TURN - turn) > TURN_SLACK) break;
      if (Math.abs(other.growth - growth) > GROWTH_SLACK) continue;
      const dx = cos * (other.x - x) - sin * (other.y - y);
      const dy = sin * (other.x - x) + cos * (other.y - y);
      if ((u + dx - other.u) ** 2 + (v + dy - other.v) ** 2 > near + DRIFT * DRIFT * (dx * dx + dy * dy))
        continue;
      sum += other.weight;
      agreeing?.push(other);
    }
  }
  return sum;
}

/** The matches that agree with a model in place, and with its stretch and turn at that place. */
function inliersOf(matches: Match[], [a, b, c, d, e, f, g, h]: Homography, reach: number): Match[] {
  return matches.filter(({ x, y, u, v, growth, turn }) => {
    const w = g * x + h * y + 1;
    const toU = (a * x + b * y + c) / w;
    const toV = (d * x + e * y + f) / w;
    const error = (toU - u) ** 2 + (toV - v) ** 2;
    if (!(w > 0 && error <= (reach * PLACE_SLACK) ** 2)) return false;
    const [ux, uy, vx, vy] = [a - g * toU, b - h * toU, d - g * toV, e - h * toV];
    const zoom = Math.sqrt(ux * vy - uy * vx) / w;
    return (
      error <= (reach * PLACE_SLACK * objectSide(zoom)) ** 2 &&
      Math.abs(Math.log(zoom) - growth) <= GROWTH_SLACK &&
      Math.cos(Math.atan2(vx - uy, ux + vy) - turn) >= Math.cos(TURN_SLACK)
    );
  });
}

function grow(matches: Match[], seed: number, enough: number): { model: Homography; inliers: Match[] } {
  let model = proposalOf(matches[seed]);
  let inliers: Match[] = [];
  support(matches, seed, inliers);
  inliers = distinct(inliers);
  if (inliers.length < enough) return { model, inliers: inliers.slice(0, 1) };
  for (const [round, reach] of REACHES.entries()) {
    if (inliers.length < LEAST_TO_REFIT) break;
    // The first inliers are too rough to tell the perspective.
    model = refit(model, inliers, round === 0 ? 100 : 1);
    inliers = inliersOf(matches, model, reach);
  }
  return { model, inliers };
}

export function verify(matches: Match[]): Verdict {
  const seeds = matches
    .map((_, seed) => ({ seed, votes: support(matches, seed) }))
    .sort((a, b) => b.votes - a.votes);
  const needed = beyondChance(matches.length);
  const explained = new Set<Match>();
  let best: { model?: Homography; inliers: Match[] } = { inliers: [] };
  let grown = 0;
  for (const { seed } of seeds) {
    if (explained.has(matches[seed])) continue;
    const { model, inliers } = grow(matches, seed, needed * SHARE_TO_GROW);
    for (const match of inliers) explained.add(match);
    const points = distinct(inliers);
    if (points.length > best.inliers.length) best = { model, inliers: points };
    if (++grown === PROPOSALS_GROWN) break;
  }
  const { model, inliers } = best;
  const isSure = inliers.length >= needed && isWidespread(inliers);
  return { inliers: inliers.length, model: isSure ? model : undefined };
}
