// Boxes from one grid of pixels to another.
import type { Size, Zoom } from "../images/picture";
import type { Box } from "../types";

export function zoomBox<T extends Box>(box: T, [across, down]: Zoom): T {
  return { ...box, x: box.x * across, y: box.y * down, width: box.width * across, height: box.height * down };
}

/** From the stored pixels of a photo whose EXIF `orientation`, 5 to 8, swaps its axes, to the upright ones. */
export function turned({ x, y, width, height }: Box, orientation: number, upright: Size): Box {
  return {
    x: orientation === 6 || orientation === 7 ? upright.width - y - height : y,
    y: orientation >= 7 ? upright.height - x - width : x,
    width: height,
    height: width,
  };
}
