import { type Image, type PolarField, type Samples, VlError } from "@vl/core";
import { checkImage, checkPolarField, reject, typeOf } from "@vl/core/authoring";
import { addImageRows, begin, type FeaturesKernelArena, featuresKernel } from "./generated/kernel";
import { type HogSettings, readOptions, sizeOf } from "./options";
import { putSlopes } from "./slopes";
import type { HogFeatures, HogOptions, HogPolarOptions } from "./types";

// A band of rows this large stays in the processor's cache.
const BAND_BYTES = 131072;

/** Hands the rows of a band, already copied to `addresses`, to the kernel. False means a bad sample. */
type AddRows = (job: number, addresses: number[], rows: number) => boolean;

interface Source {
  width: number;
  height: number;
  channels: number;
  /** The arrays to stream, by the names that a message would give them. */
  arrays: Record<string, Samples>;
  prepare(arena: FeaturesKernelArena): AddRows;
}

/** Larger samples could overflow the float32 sum of squares of a block. */
function sampleLimit(cellSize: number): number {
  return Math.fround(1e18 / cellSize ** 2);
}

function rejectSample(
  { arrays, width, height, channels }: Source,
  { cellSize, transposed }: HogSettings,
): never {
  for (const [name, data] of Object.entries(arrays)) {
    const limit = name === "field.angle" ? Number.MAX_VALUE : sampleLimit(cellSize);
    const isAlpha = (index: number): boolean => channels % 2 === 0 && index % channels === channels - 1;
    const index = data.findIndex((value, at) => !(Math.abs(Math.fround(value)) <= limit) && !isAlpha(at));
    if (index < 0) continue;
    const pixel = Math.floor(index / channels);
    const [x, y] = transposed
      ? [Math.floor(pixel / height), pixel % height]
      : [pixel % width, Math.floor(pixel / width)];
    const wanted = Number.isFinite(data[index]) ? `within ±${limit.toPrecision(2)}` : "finite";
    reject("INVALID_INPUT", `${name} at x ${x}, y ${y}`, wanted, data[index]);
  }
  throw new VlError("INVALID_INPUT", "The samples changed while they were being read.");
}

function extract(source: Source, settings: HogSettings): HogFeatures {
  const { cellSize, variant, orientations, transposed } = settings;
  const { width, height, dimension } = sizeOf(source.width, source.height, settings);
  const [rowLength, rowCount] = transposed ? [source.height, source.width] : [source.width, source.height];
  const length = width * height * dimension;
  const data = featuresKernel.run(`hog on ${source.width} × ${source.height} pixels`, (arena) => {
    arena.expect(4 * (length + 2 * orientations * width * height) + 48 * rowLength);
    const period = settings.directed ? 2 * orientations : orientations;
    const job = begin(arena, {
      width: rowLength,
      height: rowCount,
      cellSize,
      orientations,
      period,
      bilinear: settings.bilinear,
      transposed,
      limit: sampleLimit(cellSize),
    });
    const addRows = source.prepare(arena);
    const arrays = Object.values(source.arrays);
    const rowSamples = rowLength * source.channels;
    const rowBytes = rowSamples * arrays[0].BYTES_PER_ELEMENT;
    const bandRows = Math.min(rowCount, Math.ceil(BAND_BYTES / rowBytes));
    const addresses = arrays.map(() => arena.reserve(bandRows * rowBytes));
    for (let first = 0; first < rowCount; first += bandRows) {
      const rows = Math.min(bandRows, rowCount - first);
      for (const [index, array] of arrays.entries()) {
        const band =
          rows === rowCount ? array : array.subarray(first * rowSamples, (first + rows) * rowSamples);
        arena.view(typeOf(array), addresses[index], band.length).set(band);
      }
      if (!addRows(job, addresses, rows)) rejectSample(source, settings);
    }
    return arena.take(Float32Array, arena.exports.finish(job, variant === "uoctti", dimension), length);
  });
  return { data, width, height, dimension, variant, orientations, transposed };
}

/**
 * Histograms of oriented gradients. Each pixel of a colour image votes with its strongest channel.
 * @example
 * const { data, width, height, dimension } = hog(image, { cellSize: 8 });
 */
export function hog(image: Image, options: HogOptions = {}): HogFeatures {
  const { data, width, height, channels } = checkImage("image", image);
  const settings = readOptions(options);
  const prepare = (arena: FeaturesKernelArena): AddRows => {
    const slopes = putSlopes(arena, settings.orientations);
    return (job, [pixels], rows) =>
      addImageRows(arena, { job, pixels, rows, sampleBytes: data.BYTES_PER_ELEMENT, channels, slopes });
  };
  return extract({ width, height, channels, arrays: { "image.data": data }, prepare }, settings);
}

/** The same from a field of magnitudes and angles, such as optical flow. Every positive modulus votes. */
export function hogFromPolar(field: PolarField, options: HogPolarOptions = {}): HogFeatures {
  const { modulus, angle, width, height } = checkPolarField(field);
  const arrays = { "field.modulus": modulus, "field.angle": angle };
  const prepare =
    (arena: FeaturesKernelArena): AddRows =>
    (job, [moduli, angles], rows) =>
      arena.exports.addPolarRows(job, moduli, angles, rows);
  return extract({ width, height, channels: 1, arrays, prepare }, readOptions(options, true));
}
