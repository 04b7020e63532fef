import { checkObject, reject } from "@vl/core/authoring";
import type { Region } from "./types";

/** The ellipse with a region's moments, in the terms of a canvas. */
export interface Ellipse {
  x: number;
  y: number;
  /** The larger radius. */
  radiusX: number;
  radiusY: number;
  /** The direction of the larger radius, in radians from +x towards +y. */
  rotation: number;
}

/**
 * The ellipse with the same moments as a 2-D region.
 * @example
 * const { x, y, radiusX, radiusY, rotation } = regionEllipse(region);
 * context.ellipse(x + 0.5, y + 0.5, radiusX, radiusY, rotation, 0, 2 * Math.PI);
 */
export function regionEllipse(region: Pick<Region, "mean" | "covariance">): Ellipse {
  checkObject("region", region, "a region found by mser");
  const { mean, covariance } = region;
  if (mean?.length !== 2)
    reject("INVALID_INPUT", "region.mean", "[x, y], as only 2-D regions have an ellipse", mean);
  if (covariance?.length !== 3 || Array.from(covariance).some((value) => typeof value !== "number"))
    reject("INVALID_INPUT", "region.covariance", "[xx, xy, yy]", covariance);
  const [xx, xy, yy] = covariance;
  const middle = (xx + yy) / 2;
  const spread = Math.hypot((xx - yy) / 2, xy);
  return {
    x: mean[0],
    y: mean[1],
    radiusX: 2 * Math.sqrt(middle + spread),
    radiusY: 2 * Math.sqrt(Math.max(0, middle - spread)),
    rotation: Math.atan2(2 * xy, xx - yy) / 2,
  };
}
