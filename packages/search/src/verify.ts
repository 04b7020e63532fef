// The geometric check (Philbin et al. 2007): each match proposes a similarity, and the best few grow into homographies.
import { beyondChance, distinct, isWidespread } from "./evidence";
import { type Homography, proposalOf, refit } from "./homography";
import type { Match } from "./matches";
import {
  bestSeeds,
  objectSide,
  POSITION_SLACK,
  ROTATION_SLACK,
  SCALE_SLACK,
  support,
  tableOf,
} from "./votes";

export interface Verdict {
  inliers: number;
  /** Only if the match is beyond doubt. */
  model?: Homography;
}

const PROPOSALS_GROWN = 4;
// A proposal is grown if it has this share of the inliers that it will need.
const SHARE_TO_GROW = 0.4;
// The slack in position at each refit, in POSITION_SLACKs.
const REACHES = [4, 3, 2, 1.5, 1, 1];
const LEAST_TO_REFIT = 3;

/** The matches that agree with a model in position, and with its local scale and rotation. */
function inliersOf(matches: Match[], [a, b, c, d, e, f, g, h]: Homography, reach: number): Match[] {
  return matches.filter(({ x, y, u, v, logScale, rotation }) => {
    const w = g * x + h * y + 1;
    const toU = (a * x + b * y + c) / w;
    const toV = (d * x + e * y + f) / w;
    const error = (toU - u) ** 2 + (toV - v) ** 2;
    if (!(w > 0 && error <= (reach * POSITION_SLACK) ** 2)) return false;
    const ux = a - g * toU;
    const uy = b - h * toU;
    const vx = d - g * toV;
    const vy = e - h * toV;
    const zoom = Math.sqrt(ux * vy - uy * vx) / w;
    return (
      error <= (reach * POSITION_SLACK * objectSide(zoom)) ** 2 &&
      Math.abs(Math.log(zoom) - logScale) <= SCALE_SLACK &&
      Math.cos(Math.atan2(vx - uy, ux + vy) - rotation) >= Math.cos(ROTATION_SLACK)
    );
  });
}

function grow(
  matches: Match[],
  table: Float64Array,
  seed: number,
  enough: number,
): { model: Homography; inliers: Match[] } {
  let model = proposalOf(matches[seed]);
  const agreeing: number[] = [];
  support(table, seed, agreeing);
  let inliers = distinct(agreeing.map((at) => matches[at]));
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
  const table = tableOf(matches);
  const needed = beyondChance(matches.length);
  const explained = new Set<Match>();
  let best: { model?: Homography; inliers: Match[] } = { inliers: [] };
  let grown = 0;
  for (const seed of bestSeeds(table)) {
    if (explained.has(matches[seed])) continue;
    const { model, inliers } = grow(matches, table, seed, needed * SHARE_TO_GROW);
    for (const match of inliers) explained.add(match);
    const points = distinct(inliers);
    if (points.length > best.inliers.length) best = { model, inliers: points };
    if (++grown === PROPOSALS_GROWN) break;
  }
  const { model, inliers } = best;
  const isSure = inliers.length >= needed && isWidespread(inliers);
  return { inliers: inliers.length, model: isSure ? model : undefined };
}
