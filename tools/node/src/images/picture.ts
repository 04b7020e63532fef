import type { Image } from "@vl/core";
import type { DecodedImage, Numbers } from "../types";

export type PictureSamples = Uint8Array | Uint16Array | Float32Array | Float64Array;

export interface Size {
  width: number;
  height: number;
}

/** A file's samples as a decoder gives them, with its bands interleaved. */
export interface Raster extends Size {
  data: Numbers;
  bands: number;
  /** How many of the first bands make the picture: grey, or red, green and blue. */
  colours: 1 | 3;
  /** The band that holds opacity, if one does. */
  alpha?: number;
  isPremultiplied?: boolean;
  /** The value of white. */
  maxValue: number;
  /** A value that stands for no measurement. */
  noData?: number;
}

/** An upright, opaque picture: grey if it has no colour, else RGB. Signed and 32-bit samples are floats. */
export interface Picture extends Required<Image<PictureSamples>> {
  /** The value of white; 1 for floats. */
  maxValue: number;
  /** The file's own size, where the picture has been reduced from it. */
  original?: Size;
}

export function hasFloats({ data }: { data: Numbers }): boolean {
  return data.BYTES_PER_ELEMENT > 2;
}

/** A new array of the same kind. */
export function sameKind<T extends Numbers>(data: T, length: number): T {
  return new (data instanceof Uint8Array ? Uint8Array : (data.constructor as Uint8ArrayConstructor))(
    length,
  ) as T;
}

/** The least and the greatest of the finite values. */
export function rangeOf(data: Numbers): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (let index = 0; index < data.length; index++) {
    const value = data[index];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}

export function describeDepth({ data }: { data: Numbers }): string {
  return hasFloats({ data }) ? ", floats" : data.BYTES_PER_ELEMENT === 2 ? ", 16-bit" : "";
}

export function describePicture(picture: Picture): string {
  const { width, height, original } = picture;
  return `${original ? `${original.width}×${original.height} at ` : ""}${width}×${height}${describeDepth(picture)}`;
}

/** How many pixels of one grid a pixel of another spans, along x and y. */
export type Zoom = [x: number, y: number];

export function fullSize(picture: Picture): Size {
  const { width, height } = picture.original ?? picture;
  return { width, height };
}

export function zoomOf(picture: Picture): Zoom {
  const { width, height } = fullSize(picture);
  return [width / picture.width, height / picture.height];
}

export function inverse([x, y]: Zoom): Zoom {
  return [1 / x, 1 / y];
}

/** A picture as the public functions give it. */
export function decodedImage(picture: Picture): DecodedImage {
  return { ...picture, original: fullSize(picture) };
}
