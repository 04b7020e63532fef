// How many hits a search gives and checks, and their order.
import type { Hit } from "./types";

export const USUAL_LIMIT = 10;
const LEAST_USUALLY_CHECKED = 50;
// Fewer inliers tell less about a hit than its score does.
const TELLING_INLIERS = 8;

export function usuallyChecked(limit: number): number {
  return Math.max(LEAST_USUALLY_CHECKED, limit);
}

function strengthOf({ verified, inliers }: Hit): number {
  return verified || inliers >= TELLING_INLIERS ? inliers : 0;
}

export function byStrength(a: Hit, b: Hit): number {
  return +b.verified - +a.verified || strengthOf(b) - strengthOf(a) || b.score - a.score;
}
