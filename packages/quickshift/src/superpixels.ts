import type { Image } from "@vl/core";
import { checkImage, checkOptionNames, kindOf, numberOption, randomOption, reject } from "@vl/core/authoring";
import { quickshiftLabels } from "./labels";
import { quickshiftMean } from "./mean";
import { buildTree, readOptions } from "./quickshift";
import type { SuperpixelOptions, Superpixels } from "./types";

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

/**
 * Cuts a photo into small segments that follow its edges. Float samples must be from 0 to 1.
 * @example const { labels, count } = superpixels(imageData, { maxDistance: 20 });
 */
export function superpixels(photo: Image, options: SuperpixelOptions = {}): Superpixels {
  const { data, width, height, channels } = checkImage("photo", photo);
  checkOptionNames(options, ["ratio", "kernelSize", "maxDistance", "seed", "random"]);
  const { ratio = 0.5, kernelSize = 2, maxDistance = 10 } = options;
  numberOption("ratio", ratio, 0, 1e6);
  const settings = readOptions({ kernelSize, maxDistance });
  const random = randomOption(options);
  const white = kindOf(data).startsWith("Float") ? 1 : 256 ** data.BYTES_PER_ELEMENT - 1;
  const shape = { width, height, channels: channels < 3 ? 1 : 3 };
  const noisy = new Float32Array(width * height * shape.channels);

  const tree = buildTree(shape, settings, (y, row) => {
    for (let x = 0, at = 0; x < width; x++) {
      for (let channel = 0; channel < shape.channels; channel++) {
        const value = data[(y * width + x) * channels + channel] / white;
        if (!(value >= 0 && value <= 1))
          reject(
            "INVALID_INPUT",
            `photo.data at x ${x}, y ${y}`,
            "from 0 to 1",
            value,
            "Divide floats by their white.",
          );
        row[at++] = value + NOISE * random.real2();
      }
    }
    noisy.set(row, y * row.length);
    if (shape.channels === 3) toLab(row, ratio);
    else for (let x = 0; x < width; x++) row[x] *= 100 * ratio;
  });
  const segments = quickshiftLabels(tree);
  const mean = quickshiftMean({ ...shape, data: noisy }, segments);
  for (let at = 0; at < mean.data.length; at++) mean.data[at] = Math.min(1, mean.data[at]);
  return { ...segments, mean, tree };
}
