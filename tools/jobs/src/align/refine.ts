// Moves matches to where the full-size images agree best around them (Lucas and Kanade 1981).

import type { Image, Samples } from "@vl/core";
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

/** Brings a patch to mean 0 and length 1, unless it is flat. */
function normalise(patch: Float64Array): boolean {
  let sum = 0;
  for (let index = 0; index < patch.length; index++) sum += patch[index];
  const mean = sum / patch.length;
  let squares = 0;
  for (let index = 0; index < patch.length; index++) {
    patch[index] -= mean;
    squares += patch[index] * patch[index];
  }
  const factor = 1 / Math.sqrt(squares);
  for (let index = 0; index < patch.length; index++) patch[index] *= factor;
  return squares > 0;
}

function brightness(data: Samples, at: number, isColour: boolean): number {
  return isColour ? data[at] + data[at + 1] + data[at + 2] : data[at];
}

/** Fills `patch` with a square of pixels `step` apart around (x, y). False if it leaves the image. */
function readSquare(
  image: Required<Image>,
  x: number,
  y: number,
  step: number,
  patch: Float64Array,
): boolean {
  const { data, width, height, channels } = image;
  const reach = RADIUS * step;
  if (!(x >= reach && y >= reach && x + reach < width - 1 && y + reach < height - 1)) return false;
  let index = 0;
  for (let row = y - reach; row <= y + reach; row += step) {
    for (let column = x - reach; column <= x + reach; column += step)
      patch[index++] = brightness(data, (row * width + column) * channels, channels > 2);
  }
  return true;
}

/** The same for a square that is seen through `matrix`, by bilinear interpolation. */
function readWarped(
  { data, width, height, channels }: Required<Image>,
  matrix: Transform,
  { x, y }: Point,
  step: number,
  patch: Float64Array,
): boolean {
  const [xx, xy, xOffset, yx, yy, yOffset, depthX, depthY, depthOffset] = matrix.data;
  const isColour = channels > 2;
  const rowLength = width * channels;
  for (let index = 0, down = -RADIUS; down <= RADIUS; down++) {
    const v = y + down * step;
    for (let across = -RADIUS; across <= RADIUS; across++) {
      const u = x + across * step;
      const inverseDepth = 1 / (depthX * u + depthY * v + depthOffset);
      const column = (xx * u + xy * v + xOffset) * inverseDepth;
      const row = (yx * u + yy * v + yOffset) * inverseDepth;
      if (!(column >= 0 && row >= 0 && column < width - 1 && row < height - 1)) return false;
      const left = column | 0;
      const top = row | 0;
      const at = top * rowLength + left * channels;
      const topLeft = brightness(data, at, isColour);
      const topRight = brightness(data, at + channels, isColour);
      const bottomLeft = brightness(data, at + rowLength, isColour);
      const bottomRight = brightness(data, at + rowLength + channels, isColour);
      const upper = topLeft + (topRight - topLeft) * (column - left);
      const lower = bottomLeft + (bottomRight - bottomLeft) * (column - left);
      patch[index++] = upper + (lower - upper) * (row - top);
    }
  }
  return true;
}

function correlation(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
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
  const wanted = new Float64Array(SIDE * SIDE);
  const patch = new Float64Array(SIDE * SIDE);
  return matches.flatMap((match): Match[] => {
    const x = Math.round(match.fixed.x);
    const y = Math.round(match.fixed.y);
    const { across, down } = stretchAt(matrix, match.moving);
    // As fine as the coarser image.
    const step = Math.max(1, Math.round(Math.min(across, down)));
    if (!readSquare(fixed, x, y, step, wanted) || !normalise(wanted)) return [];
    const place = { x, y };
    for (let round = 0; round < MOST_STEPS; round++) {
      if (!readWarped(moving, back, place, step, patch) || !normalise(patch)) break;
      const shift = shiftTowards(wanted, patch);
      if (!shift) break;
      place.x += shift.x * step;
      place.y += shift.y * step;
      if (lengthOf(shift.x, shift.y) > 0.03) continue;
      return correlation(patch, wanted) > LEAST_CORRELATION
        ? [{ moving: mapPoint(back, place), fixed: { x, y } }]
        : [];
    }
    return [];
  });
}
