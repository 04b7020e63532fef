import { type Image, type PolarField, type Samples, VlError } from "@vl/core";
import { allocate, checkImage, checkMemory, checkPolarField, reject, typeOf } from "@vl/core/authoring";
import { addImageRows, begin, type FeaturesKernelArena, featuresKernel } from "./generated/kernel";
import { type HogSettings, readOptions, sizeOf } from "./options";
import { putNormals, putSlopes } from "./slopes";
import type { HogFeatures, HogOptions, HogPolarOptions } from "./types";

// A band of rows this large stays in the processor's cache.
const BAND_BYTES = 131072;
const LEAST_BAND_CELLS = 12;
// The rows around a band of cells that its neighbours and the votes in flight reach.
const SPARE_CELL_ROWS = 6;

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

/** Returns the function that streams the source into the kernel, up to a row. */
function feeder(
  arena: FeaturesKernelArena,
  job: number,
  source: Source,
  settings: HogSettings,
): (end: number) => void {
  const addRows = source.prepare(arena);
  const arrays = Object.values(source.arrays);
  const rowSamples = (settings.transposed ? source.height : source.width) * source.channels;
  const rowBytes = rowSamples * arrays[0].BYTES_PER_ELEMENT;
  const bandRows = Math.min(arrays[0].length / rowSamples, Math.ceil(BAND_BYTES / rowBytes));
  const addresses = arrays.map(() => arena.reserve(bandRows * rowBytes));
  let first = 0;
  return (end) => {
    while (first < end) {
      const rows = Math.min(bandRows, end - first);
      for (const [index, array] of arrays.entries()) {
        const band = array.subarray(first * rowSamples, (first + rows) * rowSamples);
        arena.view(typeOf(array), addresses[index], band.length).set(band);
      }
      if (!addRows(job, addresses, rows)) rejectSample(source, settings);
      first += rows;
    }
  };
}

function extract(source: Source, settings: HogSettings): HogFeatures {
  const { cellSize, variant, orientations, transposed } = settings;
  const { width, height, dimension } = sizeOf(source.width, source.height, settings);
  const rowCount = transposed ? source.width : source.height;
  const cellsAcross = transposed ? height : width;
  const cellsDown = transposed ? width : height;
  const bandCells = Math.max(LEAST_BAND_CELLS, Math.ceil(BAND_BYTES / (4 * dimension * cellsAcross)));
  const name = `hog on ${source.width} × ${source.height} pixels`;
  checkMemory(name, 4 * width * height * dimension);
  const data = allocate(Float32Array, width * height * dimension);
  featuresKernel.run(name, (arena) => {
    const job = begin(arena, {
      width: transposed ? source.height : source.width,
      height: rowCount,
      cellSize,
      orientations,
      period: settings.directed ? 2 * orientations : orientations,
      bilinear: settings.bilinear,
      transposed,
      limit: sampleLimit(cellSize),
      heldRows: bandCells + SPARE_CELL_ROWS,
    });
    const feed = feeder(arena, job, source, settings);
    for (let done = 0; done < cellsDown; ) {
      // A cell is normalised by the one below it, whose votes come from the one below that.
      const needed = (done + bandCells + 2) * cellSize + 2;
      const rows = needed < rowCount ? bandCells : cellsDown - done;
      feed(Math.min(needed, rowCount));
      const start = arena.reserve(0);
      const band = arena.exports.takeRows(job, variant === "uoctti", dimension, rows);
      const length = rows * cellsAcross;
      if (rows === cellsDown) data.set(arena.view(Float32Array, band, data.length));
      else
        for (let component = 0; component < dimension; component++) {
          const plane = arena.view(Float32Array, band + 4 * component * length, length);
          data.set(plane, (component * cellsDown + done) * cellsAcross);
        }
      arena.release(start);
      done += rows;
    }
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
    const normals = putNormals(arena, settings.orientations);
    const sampleBytes = data.BYTES_PER_ELEMENT;
    return (job, [pixels], rows) =>
      addImageRows(arena, { job, pixels, rows, sampleBytes, channels, slopes, normals });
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
