// Moves matches to where the full-size images agree best around them (Lucas and Kanade 1981).

import type { Image } from "@vl/core";
import { lengthOf } from "@vl/core/authoring";
import { invertTransform, type Transform } from "@vl/geometry";
import type { Match } from "./matches";
import { mapPoint, type Point, stretchAt } from "./points";

const RADIUS = 10;
const SIDE = 2 * RADIUS + 1;
const MOST_STEPS = 8;
const LEAST_CORRELATION = 0.8;
// The weaker of a patch's two gradient energies, against the stronger: below this it is an edge, along which it slides.
const LEAST_CORNERNESS = 0.05;

const IDENTITY = /* @__PURE__ */ Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

/** Brings a patch to mean 0 and length 1, unless it is flat. */
function normalise(patch: Float64Array, mean: number): boolean {
  let squares = 0;
  for (let index = 0; index < patch.length; index++) {
    patch[index] -= mean;
    squares += patch[index] * patch[index];
  }
  const factor = 1 / Math.sqrt(squares);
  for (let index = 0; index < patch.length; index++) patch[index] *= factor;
  return squares > 0;
}

/**
 * Fills `patch` with a square of samples `step` apart around (x, y), read through `matrix` if there is one, at mean 0 and length 1.
 * Nothing if it is flat or leaves the image.
 */
function patchAt(
  { data, width, height, channels }: Required<Image>,
  x: number,
  y: number,
  step: number,
  patch: Float64Array,
  matrix?: Transform,
): Float64Array | undefined {
  const m = matrix?.data ?? IDENTITY;
  const colours = channels < 3 ? 1 : 3;
  const rowLength = width * channels;
  let sum = 0;
  for (let index = 0, down = -RADIUS; down <= RADIUS; down++) {
    const v = y + down * step;
    for (let across = -RADIUS; across <= RADIUS; across++) {
      const u = x + across * step;
      const inverseDepth = 1 / (m[6] * u + m[7] * v + m[8]);
      const column = (m[0] * u + m[1] * v + m[2]) * inverseDepth;
      const row = (m[3] * u + m[4] * v + m[5]) * inverseDepth;
      if (!(column >= 0 && row >= 0 && column < width - 1 && row < height - 1)) return undefined;
      const left = column | 0;
      const top = row | 0;
      let topLeft = 0;
      let topRight = 0;
      let bottomLeft = 0;
      let bottomRight = 0;
      for (let at = top * rowLength + left * channels, colour = 0; colour < colours; colour++, at++) {
        topLeft += data[at];
        topRight += data[at + channels];
        bottomLeft += data[at + rowLength];
        bottomRight += data[at + rowLength + channels];
      }
      const upper = topLeft + (topRight - topLeft) * (column - left);
      const lower = bottomLeft + (bottomRight - bottomLeft) * (column - left);
      const value = upper + (lower - upper) * (row - top);
      patch[index++] = value;
      sum += value;
    }
  }
  return normalise(patch, sum / patch.length) ? patch : undefined;
}

/** The shift, in samples, that takes `patch` towards `wanted`. */
function shiftTowards(wanted: Float64Array, patch: Float64Array): Point | undefined {
  let xx = 0;
  let xy = 0;
  let yy = 0;
  let xGap = 0;
  let yGap = 0;
  for (let row = 1; row < SIDE - 1; row++) {
    for (let at = row * SIDE + 1; at < (row + 1) * SIDE - 1; at++) {
      const gx = (patch[at + 1] - patch[at - 1] + wanted[at + 1] - wanted[at - 1]) / 4;
      const gy = (patch[at + SIDE] - patch[at - SIDE] + wanted[at + SIDE] - wanted[at - SIDE]) / 4;
      xx += gx * gx;
      xy += gx * gy;
      yy += gy * gy;
      xGap += gx * (wanted[at] - patch[at]);
      yGap += gy * (wanted[at] - patch[at]);
    }
  }
  const determinant = xx * yy - xy * xy;
  if (!(determinant > LEAST_CORNERNESS * (xx + yy) ** 2)) return undefined;
  return { x: (yy * xGap - xy * yGap) / determinant, y: (xx * yGap - xy * xGap) / determinant };
}

/** For each match, a better one at its point in the fixed image, if the images there allow. */
export function refineMatches(
  moving: Required<Image>,
  fixed: Required<Image>,
  matrix: Transform,
  matches: Match[],
): Match[] {
  const back = invertTransform(matrix);
  const forFixed = new Float64Array(SIDE * SIDE);
  const forMoving = new Float64Array(SIDE * SIDE);
  return matches.flatMap((match): Match[] => {
    const x = Math.round(match.fixed.x);
    const y = Math.round(match.fixed.y);
    const { across, down } = stretchAt(matrix, match.moving);
    // As fine as the coarser image.
    const step = Math.max(1, Math.round(Math.min(across, down)));
    const wanted = patchAt(fixed, x, y, step, forFixed);
    const place = { x, y };
    for (let round = 0; wanted && round < MOST_STEPS; round++) {
      const patch = patchAt(moving, place.x, place.y, step, forMoving, back);
      const shift = patch && shiftTowards(wanted, patch);
      if (!shift) break;
      place.x += shift.x * step;
      place.y += shift.y * step;
      if (lengthOf(shift.x, shift.y) > 0.03) continue;
      return patch.reduce((sum, value, at) => sum + value * wanted[at], 0) > LEAST_CORRELATION
        ? [{ moving: mapPoint(back, place), fixed: { x, y } }]
        : [];
    }
    return [];
  });
}
