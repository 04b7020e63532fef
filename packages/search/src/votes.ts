// Each match proposes a similarity, and the others vote on it.
import { TURN } from "./frames";
import type { Match } from "./matches";

// How far an inlier may be from a model: in angle, in the logarithm of scale, and in position as a share of the object's side.
export const ROTATION_SLACK = 0.45;
export const SCALE_SLACK = 0.45;
export const POSITION_SLACK = 0.012;
// One frame's scale and angle are rough, so its proposal errs by this share of the distance from it.
const DRIFT = 0.22;
// Proposals are tried in this many interleaved passes, until so many have probably come from the best one's supporters.
const PASSES = 16;
const ENOUGH_GOOD_PROPOSALS = 16;

// The columns of a table of matches.
const X = 0;
const Y = 1;
const U = 2;
const V = 3;
const LOG_SCALE = 4;
const ROTATION = 5;
const WEIGHT = 6;
const COLUMNS = 7;

/** The side of the smaller image, as the query sees it. */
export function objectSide(zoom: number): number {
  return Math.min(1, zoom);
}

/** Voting reads each match many times, which is faster from one array. */
export function tableOf(matches: Match[]): Float64Array {
  const table = new Float64Array(COLUMNS * matches.length);
  matches.forEach(({ x, y, u, v, logScale, rotation, weight }, row) => {
    const at = COLUMNS * row;
    table[at + X] = x;
    table[at + Y] = y;
    table[at + U] = u;
    table[at + V] = v;
    table[at + LOG_SCALE] = logScale;
    table[at + ROTATION] = rotation;
    table[at + WEIGHT] = weight;
  });
  return table;
}

/** Sums the weights of the matches that roughly agree with one's proposal, and lists their rows in `agreeing`. */
export function support(table: Float64Array, seed: number, agreeing?: number[]): number {
  const own = COLUMNS * seed;
  const logScale = table[own + LOG_SCALE];
  const zoom = Math.exp(logScale);
  const cos = Math.fround(zoom * Math.cos(table[own + ROTATION]));
  const sin = Math.fround(zoom * Math.sin(table[own + ROTATION]));
  const near = (POSITION_SLACK * objectSide(zoom)) ** 2;
  let sum = table[own + WEIGHT];
  agreeing?.push(seed);
  // Matches come by rotation, so those in reach lie on either side, round the circle. A full lap ends either walk.
  for (let step = -COLUMNS; step <= COLUMNS; step += 2 * COLUMNS) {
    let rotation = table[own + ROTATION];
    for (let at = own + step; ; at += step) {
      if (at < 0 || at >= table.length) {
        at -= Math.sign(step) * table.length;
        rotation -= Math.sign(step) * TURN;
      }
      if (Math.abs(table[at + ROTATION] - rotation) > ROTATION_SLACK) break;
      const x = table[at + X] - table[own + X];
      const y = table[at + Y] - table[own + Y];
      const du = cos * x - sin * y;
      const dv = sin * x + cos * y;
      const errorU = table[own + U] + du - table[at + U];
      const errorV = table[own + V] + dv - table[at + V];
      if (errorU * errorU + errorV * errorV > near + DRIFT * DRIFT * (du * du + dv * dv)) continue;
      if (Math.abs(table[at + LOG_SCALE] - logScale) > SCALE_SLACK) continue;
      sum += table[at + WEIGHT];
      agreeing?.push(at / COLUMNS);
    }
  }
  return sum;
}

/** The rows whose proposals were tried, the best supported first. */
export function bestSeeds(table: Float64Array): number[] {
  const count = table.length / COLUMNS;
  // The votes lie above 12 bits of row, so that plain numbers can be sorted.
  const keys: number[] = [];
  let most = 0;
  for (let pass = 0; pass < PASSES && keys.length * most < ENOUGH_GOOD_PROPOSALS * count; pass++) {
    for (let seed = pass; seed < count; seed += PASSES) {
      const votes = support(table, seed);
      most = Math.max(most, votes);
      keys.push(((64 * votes) << 12) | seed);
    }
  }
  const sorted = new Uint32Array(keys).sort();
  return keys.map((_, rank) => sorted[sorted.length - 1 - rank] & 4095);
}
