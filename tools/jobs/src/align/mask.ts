// A set of places in a frame, on a coarse grid that suits an image of any size.
import type { Size } from "../working-image";
import type { Point } from "./points";

export type Mask = Uint8Array;

const SIDE = 20;

function cellOf({ width, height }: Size, { x, y }: Point): number {
  const along = (share: number): number => Math.max(0, Math.min(SIDE - 1, Math.floor(share * SIDE)));
  return along(y / height) * SIDE + along(x / width);
}

export function maskOf(size: Size, places: Point[]): Mask {
  const mask = new Uint8Array(SIDE * SIDE);
  for (const place of places) mask[cellOf(size, place)] = 1;
  return mask;
}

export function isMasked(mask: Mask, size: Size, place: Point): boolean {
  return mask[cellOf(size, place)] === 1;
}
