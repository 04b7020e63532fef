import { checkSamples } from "../authoring/floats";
import { kindOf, VlError } from "../errors";
import { newResizer, type ResizeKernelArena, resizeKernel } from "../generated/kernel";
import type { Owned } from "../gray";
import { allocate, allocateCopy, checkMemory, typeOf } from "../memory";
import { checkOptionNames, integerOption, positiveOption } from "../options";
import type { Image, Samples } from "../types";
import { ALL_SAMPLES, checkImage } from "../validate";

/** One side alone keeps the shape, and `maxSide` never enlarges. */
export type ResizeSize = { width?: number; height?: number } | { scale: number } | { maxSide: number };

// A band of rows this large stays in the processor's cache.
const BAND_BYTES = 196608;

function readSize(from: Image, size: ResizeSize): [width: number, height: number] {
  const given: { width?: number; height?: number; scale?: number; maxSide?: number } = size;
  checkOptionNames(given, ["width", "height", "scale", "maxSide"], "size");
  const sideOption = (name: keyof typeof given, most: number): number | undefined =>
    given[name] === undefined ? undefined : integerOption(name, given[name], 1, most);
  const width = sideOption("width", 2 ** 31);
  const height = sideOption("height", 2 ** 31);
  const maxSide = sideOption("maxSide", Infinity);
  const factors = [
    width ? width / from.width : height && height / from.height,
    given.scale === undefined ? undefined : positiveOption("scale", given.scale),
    maxSide && Math.min(1, maxSide / Math.max(from.width, from.height)),
  ].filter((factor) => factor !== undefined);
  if (factors.length !== 1)
    throw new VlError(
      "INVALID_OPTION",
      "size must have a width and/or a height, or else a scale, or else a maxSide.",
    );
  const scaled = (side: number): number => Math.max(1, Math.round(side * factors[0]));
  return [width ?? scaled(from.width), height ?? scaled(from.height)];
}

interface Axis {
  address: number;
  firsts: Uint32Array;
  taps: number;
}

/** Each pixel averages a span of the source: its own footprint, or one source pixel if that is wider. */
function putAxis(
  arena: ResizeKernelArena,
  from: number,
  to: number,
  isDouble: boolean,
  multiple: number,
): Axis {
  const padded = (count: number): number => Math.ceil(count / multiple) * multiple;
  const span = Math.max(1, from / to);
  const needed = Math.min(from, from % to === 0 ? span : Math.ceil(span) + 1);
  const taps = padded(needed);
  const Weights = isDouble ? Float64Array : Float32Array;
  const weightsAt = arena.reserve(padded(to) * taps * Weights.BYTES_PER_ELEMENT);
  const weights = arena.view<Float32Array | Float64Array>(Weights, weightsAt, padded(to) * taps).fill(0);
  const firsts = new Uint32Array(padded(to));
  for (let index = 0; index < to; index++) {
    const start =
      from >= to ? (index * from) / to : Math.max(0, Math.min(from - 1, ((index + 0.5) * from) / to - 0.5));
    const first = Math.min(Math.floor(start), from - needed);
    firsts[index] = first;
    for (let tap = 0; tap < needed; tap++)
      weights[index * taps + tap] =
        Math.max(0, Math.min(first + tap + 1, start + span) - Math.max(first + tap, start)) / span;
  }
  return { address: arena.exports.newAxis(arena.put(firsts), weightsAt, taps), firsts, taps };
}

/**
 * An image at another size, in its own sample type. Shrinking averages areas, and enlarging is bilinear.
 * A point at x lands at (x + 0.5) × the new width / the old − 0.5.
 * @example const small = resize(photo, { maxSide: 640 });
 */
export function resize<T extends Samples>(image: Image<T>, size: ResizeSize): Required<Image<Owned<T>>> {
  const source = checkImage<Samples>("image", image, ALL_SAMPLES, Infinity);
  const { channels } = source;
  const [width, height] = readSize(source, size);
  const Type = typeOf(source.data);
  const sampleBytes = Type.BYTES_PER_ELEMENT;
  const job = `Resizing ${source.width} × ${source.height} pixels to ${width} × ${height}`;
  checkMemory(job, width * height * channels * sampleBytes);
  if (kindOf(source.data).startsWith("Float"))
    checkSamples("image.data", source.data, source.width, Number.MAX_VALUE, channels);
  if (width === source.width && height === source.height)
    return { data: allocateCopy(Type, source.data) as Owned<T>, width, height, channels };

  return resizeKernel.run(job, (arena) => {
    const across = putAxis(arena, source.width, width, sampleBytes === 8, channels === 1 ? 4 : 1).address;
    const down = putAxis(arena, source.height, height, sampleBytes === 8, 1);
    const resizer = newResizer(arena, {
      across,
      down: down.address,
      sampleBytes,
      channels,
      sourceWidth: source.width,
      width,
    });
    const sourceRow = source.width * channels;
    const row = width * channels;
    const step = Math.ceil(BAND_BYTES / sampleBytes / Math.max(row, (sourceRow * source.height) / height));
    const isHalving =
      sampleBytes === 1 &&
      source.width === 2 * width &&
      source.height === 2 * height &&
      [1, 3, 4].includes(channels);
    const data = allocate(Type, row * height);
    const target = arena.reserve(step * row * sampleBytes + 64);
    for (let top = 0; top < height; top += step) {
      const count = Math.min(step, height - top);
      const end = down.firsts[top + count - 1] + down.taps;
      const band = arena.put(source.data.subarray(down.firsts[top] * sourceRow, end * sourceRow));
      if (isHalving) arena.exports.halveRows(band, sourceRow, channels, count, target);
      else arena.exports.resizeRows(resizer, band, top, count, target);
      data.set(arena.view(Type, target, count * row), top * row);
      arena.release(band);
    }
    return { data: data as Owned<T>, width, height, channels };
  });
}
