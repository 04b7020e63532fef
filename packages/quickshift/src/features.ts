// A photo's pixels as the features that `superpixels` clusters.
import type { Image, Random } from "@vl/core";
import { kindOf, reject } from "@vl/core/authoring";
import type { FillRow } from "./tree";

// Pixels of equal density never link, so a little noise keeps a flat area from falling apart.
const NOISE = 1 / 2550;

function compress(value: number): number {
  return value > 0.00856 ? Math.cbrt(value) : (903.3 * value + 16) / 116;
}

/** Turns a row of RGB into `ratio` times VLFeat's Lab, which is not that of sRGB. */
function toLab(row: Float64Array, ratio: number): void {
  for (let at = 0; at < row.length; at += 3) {
    const r = row[at] ** 2.2;
    const g = row[at + 1] ** 2.2;
    const b = row[at + 2] ** 2.2;
    const y = compress(0.176204 * r + 0.812985 * g + 0.0108109 * b);
    row[at] = ratio * (116 * y - 16);
    row[at + 1] = ratio * 500 * (compress(0.488718 * r + 0.31068 * g + 0.200602 * b) - y);
    row[at + 2] = ratio * 200 * (y - compress(0.0102048 * g + 0.989795 * b));
  }
}

export function featureCount({ channels }: Required<Image>): number {
  return channels < 3 ? 1 : 3;
}

export function checkUnitRange(photo: Required<Image>): void {
  const { data, width, channels } = photo;
  if (!kindOf(data).startsWith("Float")) return;
  const used = featureCount(photo);
  for (let pixel = 0; pixel * channels < data.length; pixel++) {
    for (let at = pixel * channels; at < pixel * channels + used; at++) {
      if (data[at] >= 0 && data[at] <= 1) continue;
      const name = `photo.data at x ${pixel % width}, y ${Math.floor(pixel / width)}`;
      reject("INVALID_INPUT", name, "from 0 to 1", data[at], "Divide floats by their white.");
    }
  }
}

/** Draws once for each feature, so ask for the rows in order. `noisy` gets the colours with their noise. */
export function featureRows(
  photo: Required<Image>,
  ratio: number,
  random: Random,
  noisy: Float32Array,
): FillRow {
  const { data, width, channels } = photo;
  const white = kindOf(data).startsWith("Float") ? 1 : 256 ** data.BYTES_PER_ELEMENT - 1;
  const features = featureCount(photo);
  return (y, row) => {
    for (let x = 0, at = 0; x < width; x++)
      for (let channel = 0; channel < features; channel++)
        row[at++] = data[(y * width + x) * channels + channel] / white + NOISE * random.real2();
    noisy.set(row, y * row.length);
    if (features === 3) toLab(row, ratio);
    else for (let x = 0; x < width; x++) row[x] *= 100 * ratio;
  };
}
