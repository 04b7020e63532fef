// Images in NumPy arrays.

import type { NdArray } from "../arrays/npy";
import { invalidFile, invalidOption } from "../faults";
import type { Numbers } from "../types";
import { checkBand } from "./develop";
import { checkPixels } from "./formats";
import type { Raster } from "./picture";

/** Whole numbers in the smallest unsigned type that holds them, as NumPy's default is 64 bits. Truth is white. */
export function narrowed({ data, type }: NdArray): Numbers {
  if (type === "b1") return data.map((value) => 255 * value);
  if (type.startsWith("f") || data.BYTES_PER_ELEMENT < 4) return data;
  return data.every((value) => value >= 0 && value < 65536)
    ? new (data.every((value) => value < 256) ? Uint8Array : Uint16Array)(data)
    : data;
}

/** With many bands, they are the shorter of the outer axes. */
function hasBandsFirst(shape: number[]): boolean {
  return shape.length === 3 && shape[2] > 4 && shape[0] < shape[2];
}

export function checkImageShape(shape: number[], band: number | undefined): void {
  const text = `its shape is (${shape.join(", ")})`;
  if (shape.length < 2 || shape.length > 3 || shape.includes(0))
    throw invalidFile(`${text}, and an image is (rows, columns) or (rows, columns, channels)`);
  if (shape.length === 3 && shape[2] > 4 && shape[0] > 1 && band === undefined)
    throw invalidOption(`${text}; pass \`band\` for one band of it, or read it with \`readVolume\``);
  const [height, width] = shape.slice(hasBandsFirst(shape) ? 1 : 0);
  checkPixels(width, height);
}

/** The raster, and the band of it that is still to be picked. */
export function rasterOfArray(array: NdArray, band: number | undefined): [Raster, number | undefined] {
  const data = narrowed(array);
  const maxValue = data instanceof Uint8Array ? 255 : data instanceof Uint16Array ? 65535 : 1;
  if (hasBandsFirst(array.shape)) {
    const [bands, height, width] = array.shape;
    checkBand(band ?? 1, bands);
    const plane = data.subarray(((band ?? 1) - 1) * width * height, (band ?? 1) * width * height);
    return [{ data: plane, width, height, bands: 1, colours: 1, maxValue }, undefined];
  }
  const [height, width, bands = 1] = array.shape;
  // Only bytes follow the convention of RGBA; a fourth band of measurements is something else.
  return [
    {
      data,
      width,
      height,
      bands,
      colours: bands < 3 ? 1 : 3,
      alpha: bands === 4 && maxValue === 255 ? 3 : undefined,
      maxValue,
    },
    band,
  ];
}
