import type { DecodedImage } from "@vl/browser";
import { type Points, solveTransform, type Transform, warpImage } from "@vl/geometry";

// Where a picture's corners go, as shares of its sides.
const CORNERS = [0, 0, 1, 0, 1, 1, 0, 1];
const MOVED_CORNERS = [0.22, 0.02, 1.02, 0.24, 0.8, 0.98, -0.08, 0.8];

/** Stands in for a second photo: the picture seen at an angle, in dimmer and colder light. */
export function secondView(image: DecodedImage): DecodedImage {
  const { width, height } = image;
  const pointsAt = (shares: number[]): Points => ({
    data: Float64Array.from(shares, (share, at) => share * (at % 2 ? height : width)),
    rows: 4,
    cols: 2,
  });
  const view = warpImage(image, solveTransform(pointsAt(CORNERS), pointsAt(MOVED_CORNERS)) as Transform, {
    width,
    height,
    fill: 50,
  });
  const light = [0.66, 0.76, 0.92];
  for (let at = 0; at < view.data.length; at++)
    view.data[at] = at % 4 === 3 ? 255 : view.data[at] * light[at % 4];
  return { ...image, data: view.data };
}
