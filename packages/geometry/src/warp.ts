import type { Image, Samples } from "@vl/core";
import {
  ALL_SAMPLES,
  allocate,
  checkImage,
  checkMemory,
  checkOptionNames,
  checkSamples,
  integerOption,
  kindOf,
  numberOption,
  type Owned,
  reject,
  typeOf,
} from "@vl/core/authoring";
import { newWarp, warpKernel } from "./generated/kernel";
import { inverseOf } from "./transform";
import type { TransformLike, WarpOptions } from "./types";

const BAND_BYTES = 131072;
// Up to this many pixels, float32 places a point to within a few thousandths of one.
const COARSE_SIDE = 20000;

function readFill(fill: WarpOptions["fill"] = 0, { data, channels }: Required<Image>): number[] {
  const values = Array.isArray(fill) ? fill : Array(channels).fill(fill);
  if (values.length !== channels)
    reject("INVALID_OPTION", "fill", `a number, or ${channels} for the channels`, fill);
  if (!kindOf(data).startsWith("Float"))
    return Array.from(values, (value) =>
      Math.round(numberOption("fill", value, 0, 256 ** data.BYTES_PER_ELEMENT - 1)),
    );
  return Array.from(values, (value) =>
    Number.isNaN(value) ? value : numberOption("fill", value, -Infinity, Infinity),
  );
}

/**
 * The image as `matrix` moves it, by bilinear interpolation and in its own sample type. To shrink it by more than
 * half without aliasing, resize it first.
 * @example const aligned = warpImage(moving, fit.matrix, { width: fixed.width, height: fixed.height });
 */
export function warpImage<T extends Samples>(
  image: Image<T>,
  matrix: TransformLike,
  options: WarpOptions,
): Required<Image<Owned<T>>> {
  const source = checkImage<Samples>("image", image, ALL_SAMPLES, Infinity);
  const { channels } = source;
  const cells = inverseOf(matrix);
  checkOptionNames(options, ["width", "height", "fill"]);
  const width = integerOption("width", options.width, 1);
  const height = integerOption("height", options.height, 1);
  const fill = readFill(options.fill, source);
  const Type = typeOf(source.data);
  const sampleBytes = Type.BYTES_PER_ELEMENT;
  const job = `Warping ${source.width} × ${source.height} pixels to ${width} × ${height}`;
  const row = width * channels;
  checkMemory(job, (source.data.length + row * height) * sampleBytes);
  if (sampleBytes > 2) checkSamples("image.data", source.data, source.width, Number.MAX_VALUE, channels);
  const isCoarse =
    sampleBytes === 1 &&
    [1, 3, 4].includes(channels) &&
    Math.max(width, source.width, source.height) <= COARSE_SIDE;
  // By a power of two, which is exact, into the range of float32.
  const scale = 2 ** -Math.round(Math.log2(Math.max(...cells.map(Math.abs))));

  return warpKernel.run(job, (arena) => {
    const inverse = arena.put(Float64Array.from(cells, (cell) => cell * scale));
    const pixels = arena.put(source.data);
    // A row of it, which is also the source's spare one.
    const fillAt = arena.put(new Type((source.width + 2) * channels).map((_, at) => fill[at % channels]));
    const warp = newWarp(arena, {
      source: pixels,
      sourceWidth: source.width,
      sourceHeight: source.height,
      channels,
      sampleBytes,
      inverse,
      width,
      fill: fillAt,
    });
    const step = Math.ceil(BAND_BYTES / (row * sampleBytes));
    const band = arena.reserve(step * row * sampleBytes + 16);
    const data = allocate(Type, row * height);
    for (let top = 0; top < height; top += step) {
      const count = Math.min(step, height - top);
      arena.exports.warpRows(warp, top, count, isCoarse, band);
      data.set(arena.view(Type, band, count * row), top * row);
    }
    return { data: data as Owned<T>, width, height, channels };
  });
}
