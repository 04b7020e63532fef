import { lengthOf } from "@vl/core/authoring";
import { invertTransform } from "@vl/geometry";
import { scaling } from "../working-image";
import { compare } from "./compare";
import { type Mask, maskOf } from "./mask";
import { mapPoint } from "./points";
import { holdsAllOver, holdsInInterior } from "./verdict";
import type { Pair } from "./views";

const MOST_SHIFT = 0.7;
const LEAST_CORRELATION = 0.7;

/** The places where two different images have the very same thing: a camera's information bar, a frame or a logo. */
export function findOverlay(pair: Pair): Mask | undefined {
  const matrix = scaling(pair.moving, pair.fixed);
  const middle = { x: pair.moving.width / 2, y: pair.moving.height / 2 };
  const comparison = compare(pair, {
    matrix,
    matches: [{ moving: middle, fixed: mapPoint(matrix, middle) }],
  });
  if (!comparison || (holdsInInterior(comparison.probes) && holdsAllOver(comparison.probes)))
    return undefined;
  const toFixed = invertTransform(comparison.views.fixed.toView);
  const places = comparison.templates
    .filter(({ shiftX, shiftY, peak }) => lengthOf(shiftX, shiftY) <= MOST_SHIFT && peak >= LEAST_CORRELATION)
    .map((template) => mapPoint(toFixed, template));
  return places.length > 0 ? maskOf(pair.fixed, places) : undefined;
}
