// Moves matches to where the full-size images agree best around them (Lucas and Kanade 1981).

import type { Image } from "@vl/core";
import { lengthOf } from "@vl/core/authoring";
import { invertTransform, type Transform } from "@vl/geometry";
import { stretchAt } from "./aligned-image";
import type { Match } from "./features";

const RADIUS = 10;
const SIDE = 2 * RADIUS + 1;
const MOST_STEPS = 8;
const LEAST_CORRELATION = 0.8;
// The weaker of a patch's two gradient energies, against the stronger: below this it is an edge, along which it slides.
const LEAST_CORNERNESS = 0.05;

function mapped({ data: m }: Transform, x: number, y: number): [number, number] {
  const w = m[6] * x + m[7] * y + m[8];
  return [(m[0] * x + m[1] * y + m[2]) / w, (m[3] * x + m[4] * y + m[5]) / w];
}

/**
 * A square of samples `step` apart around (x, y), read through `matrix` if there is one, at mean 0 and length 1.
 * Nothing if it is flat or leaves the image.
 */
function patchAt(
  { data, width, height, channels }: Required<Image>,
  x: number,
  y: number,
  step: number,
  matrix?: Transform,
): Float64Array | undefined {
  const patch = new Float64Array(SIDE * SIDE);
  const m = matrix?.data ?? [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const colours = channels < 3 ? 1 : 3;
  let [sum, squares] = [0, 0];
  for (let index = 0; index < patch.length; index++) {
    const u = x + ((index % SIDE) - RADIUS) * step;
    const v = y + (Math.floor(index / SIDE) - RADIUS) * step;
    const w = m[6] * u + m[7] * v + m[8];
    const col = (m[0] * u + m[1] * v + m[2]) / w;
    const row = (m[3] * u + m[4] * v + m[5]) / w;
    if (!(col >= 0 && row >= 0 && col < width - 1 && row < height - 1)) return undefined;
    const right = col - Math.floor(col);
    const down = row - Math.floor(row);
    for (
      let at = (Math.floor(row) * width + Math.floor(col)) * channels, left = colours;
      left > 0;
      left--, at++
    ) {
      const below = at + width * channels;
      patch[index] +=
        (data[at] * (1 - right) + data[at + channels] * right) * (1 - down) +
        (data[below] * (1 - right) + data[below + channels] * right) * down;
    }
    sum += patch[index];
  }
  for (let index = 0; index < patch.length; index++) {
    patch[index] -= sum / patch.length;
    squares += patch[index] ** 2;
  }
  if (!(squares > 0)) return undefined;
  for (let index = 0; index < patch.length; index++) patch[index] /= Math.sqrt(squares);
  return patch;
}

/** The shift, in samples, that takes `patch` towards `wanted`. */
function shiftTowards(wanted: Float64Array, patch: Float64Array): [number, number] | undefined {
  let [xx, xy, yy, xGap, yGap] = [0, 0, 0, 0, 0];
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
  return [(yy * xGap - xy * yGap) / determinant, (xx * yGap - xy * xGap) / determinant];
}

/** For each match, a better one at its point in the fixed image, if the images there allow. */
export function refineMatches(
  moving: Required<Image>,
  fixed: Required<Image>,
  matrix: Transform,
  matches: Match[],
): Match[] {
  const back = invertTransform(matrix);
  return matches.flatMap(([fromX, fromY, toX, toY]): Match[] => {
    const [x, y] = [Math.round(toX), Math.round(toY)];
    // As fine as the coarser image.
    const step = Math.max(1, Math.round(Math.min(...stretchAt(matrix, fromX, fromY))));
    const wanted = patchAt(fixed, x, y, step);
    let [u, v] = [x, y];
    for (let round = 0; wanted && round < MOST_STEPS; round++) {
      const patch = patchAt(moving, u, v, step, back);
      const shift = patch && shiftTowards(wanted, patch);
      if (!shift) break;
      u += shift[0] * step;
      v += shift[1] * step;
      if (lengthOf(...shift) > 0.03) continue;
      return patch.reduce((sum, value, at) => sum + value * wanted[at], 0) > LEAST_CORRELATION
        ? [[...mapped(back, u, v), x, y]]
        : [];
    }
    return [];
  });
}
