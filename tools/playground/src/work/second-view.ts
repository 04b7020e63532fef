import { solveTransform, type Transform, warpImage } from "@vl/geometry";
import { bitmapOf, pixelsOf } from "./pixels";

// Where a picture's corners go, as shares of its sides.
const CORNERS = [0, 0, 1, 0, 1, 1, 0, 1];
const MOVED_CORNERS = [0.22, 0.02, 1.02, 0.24, 0.8, 0.98, -0.08, 0.8];

/** Stands in for a second photo: the picture seen aslant, in dimmer and colder light. */
export function secondView(picture: ImageBitmap): ImageBitmap {
  const image = pixelsOf(picture);
  const { width, height } = image;
  const [from, to] = [CORNERS, MOVED_CORNERS].map((shares) => ({
    data: Float64Array.from(shares, (share, at) => share * (at % 2 ? height : width)),
    rows: 4,
    cols: 2,
  }));
  const view = warpImage(image, solveTransform(from, to) as Transform, { width, height, fill: 50 });
  const light = [0.66, 0.76, 0.92];
  return bitmapOf({
    ...view,
    data: view.data.map((value, at) => (at % 4 === 3 ? 255 : value * light[at % 4])),
  });
}
