// The bundled photos show each thing once, so the demo makes its second views by warping.
import { solveTransform, type Transform, warpImage } from "@vl/geometry";
import type { Pixels } from "./sheet";

export function cornersOf({ width, height }: Pixels): number[][] {
  return [
    [0, 0],
    [width - 1, 0],
    [width - 1, height - 1],
    [0, height - 1],
  ];
}

/** Lays a photo on a scene, with its corners at these x and y, clockwise from the top left. */
export function layOn(scene: Pixels, photo: Pixels, corners: number[], light = 1): Transform {
  const matrix = solveTransform(cornersOf(photo), { data: Float64Array.from(corners), rows: 4, cols: 2 });
  if (!matrix) throw new Error("Three of a warp's corners lie in a line.");
  const size = { width: scene.width, height: scene.height };
  const warped = warpImage(photo, matrix, size).data;
  const covered = warpImage({ ...photo, data: new Uint8Array(photo.data.length).fill(1) }, matrix, size).data;
  for (let at = 0; at < scene.data.length; at++) {
    const from = photo.channels === 1 ? Math.floor(at / 3) : at;
    if (covered[from]) scene.data[at] = light * warped[from];
  }
  return matrix;
}

export function emptyScene(width: number, height: number): Pixels {
  const slate = [44, 52, 63];
  return {
    data: new Uint8Array(3 * width * height).map((_, at) => slate[at % 3]),
    width,
    height,
    channels: 3,
  };
}
