import { type Image, VlError } from "@vl/core";
import {
  ALL_SAMPLES,
  allocate,
  booleanOption,
  checkImage,
  checkOptionNames,
  checkSamples,
  numberOption,
} from "@vl/core/authoring";
import { kernel } from "./generated/kernel";
import type { QuickshiftOptions, QuickshiftTree } from "./types";

// Far enough below the kernel's margins, and above its least weights, that they never count.
const MAX_VALUE = 1e15;
const MAX_KERNEL_SIZE = 1e6;
const MIN_KERNEL_SIZE = 1e-6;
const MAX_PAIRS = 1e12;

export interface Shape {
  width: number;
  height: number;
  channels: number;
}

export function readOptions(options: QuickshiftOptions): Required<QuickshiftOptions> {
  const kernelSize = numberOption("kernelSize", options.kernelSize, MIN_KERNEL_SIZE, MAX_KERNEL_SIZE);
  const { maxDistance = 3 * kernelSize, medoid = false } = options;
  return {
    kernelSize,
    maxDistance: numberOption("maxDistance", maxDistance, 0, Infinity),
    medoid: booleanOption("medoid", medoid),
  };
}

/** `fillRow` writes row y's interleaved features. */
export function buildTree(
  { width, height, channels }: Shape,
  settings: Required<QuickshiftOptions>,
  fillRow: (y: number, row: Float64Array) => void,
): QuickshiftTree {
  const { kernelSize, maxDistance, medoid } = settings;
  const pixels = width * height;
  const job = `quickshift on ${width} × ${height} × ${channels} with kernelSize ${kernelSize}`;
  const side = 2 * Math.ceil(3 * kernelSize) + 1;
  if (pixels * Math.min(side, width) * Math.min(side, height) > MAX_PAIRS) {
    throw new VlError(
      "LIMIT_EXCEEDED",
      `${job} would weigh more than ${MAX_PAIRS.toExponential()} pairs of pixels. Use a smaller kernelSize or image.`,
    );
  }
  return kernel.run(job, (arena) => {
    arena.expect(pixels * (8 * channels + 20));
    const field = arena.exports.newField(width, height, channels, kernelSize);
    const row = arena.reserve(8 * width * channels);
    const [parents, lengths] = [4, 8].map((bytes) => arena.reserve(bytes * (pixels + 1)));
    for (let y = 0; y < height; y++) {
      fillRow(y, arena.view(Float64Array, row, width * channels));
      arena.exports.setRow(field, y, row);
    }
    if (medoid) {
      arena.exports.linkMedoids(field, parents, lengths);
    } else {
      arena.exports.measureDensity(field);
      arena.exports.link(field, maxDistance, parents, lengths);
    }
    const density = allocate(Float64Array, pixels);
    for (let y = 0; y < height; y++)
      density.set(arena.view(Float64Array, arena.exports.densityRow(field, y), width), y * width);
    return {
      parents: arena.take(Int32Array, parents, pixels),
      lengths: arena.take(Float64Array, lengths, pixels),
      density,
      width,
      height,
      medoid,
    };
  });
}

/**
 * Links each pixel to the nearest denser one, in the space of its position and all its channels, as given.
 * For a photo, `superpixels` does the preparation too.
 * @example const { labels } = quickshiftLabels(quickshift(field, { kernelSize: 2 }));
 */
export function quickshift(field: Image, options: QuickshiftOptions): QuickshiftTree {
  const image = checkImage("field", field, ALL_SAMPLES, Infinity);
  checkOptionNames(options, ["kernelSize", "maxDistance", "medoid"]);
  const settings = readOptions(options);
  checkSamples("field.data", image.data, image.width, MAX_VALUE, image.channels);
  return buildTree(image, settings, (y, row) =>
    row.set(image.data.subarray(y * row.length, (y + 1) * row.length)),
  );
}
