import { checkSamples } from "../authoring/floats";
import { newPlane, paddedPlaneRow, rowOf } from "../authoring/planes";
import { smoothingTaps } from "../authoring/taps";
import { blurRows, type FilterKernelArena, filterKernel, smoothDoubles } from "../generated/kernel";
import { allocateUnfilled, typeOf } from "../memory";
import { numberOption, pairOption } from "../options";
import type { Image, Samples } from "../types";
import { MAX_RADIUS } from "./filters";
import {
  checkFloatInput,
  type FloatImage,
  type FloatInput,
  type Floats,
  floatImage,
  reserveFloats,
} from "./input";

const BAND_ROWS = 8;

interface Filter {
  tapsX: number;
  radiusX: number;
  tapsY: number;
  radiusY: number;
}

/** Passes the image through a ring of rows, so that the kernel holds neither it nor the result. */
function smoothInBands(
  arena: FilterKernelArena,
  { data, width, height, channels }: FloatInput,
  filter: Filter,
): Floats {
  const samples = width * channels;
  const rows = Math.min(height, BAND_ROWS);
  const source = newPlane(arena, height, BAND_ROWS + 2 * filter.radiusY, paddedPlaneRow(samples));
  const target = newPlane(arena, height, rows, 4 * samples, paddedPlaneRow(0));
  const staged = arena.reserve(2 * samples);
  const result = allocateUnfilled(Float32Array, data.length);
  const isFloat = data.BYTES_PER_ELEMENT === 4;
  const Sample = typeOf(data);
  const rowsOf = (from: number, to: number): Samples => data.subarray(from * samples, to * samples);
  const call = { ...filter, source, target, width, height, channels, from: 0, to: 0 };
  const band = rowOf(arena, target, 0);
  let entered = 0;
  for (let from = 0; from < height; from += rows) {
    const to = Math.min(height, from + rows);
    for (; entered < Math.min(height, to + filter.radiusY); entered++) {
      const address = rowOf(arena, source, entered);
      arena.view(Sample, isFloat ? address : staged, samples).set(rowsOf(entered, entered + 1));
      if (!isFloat) arena.exports.widenRow(staged, data.BYTES_PER_ELEMENT, samples, address);
    }
    call.from = from;
    call.to = to;
    blurRows(arena, call);
    // A sample that is not finite spoils its whole window, so a few rows of the result tell.
    for (let y = from; isFloat && y < to; y += filter.radiusY + 1)
      if (!arena.exports.areFinite(rowOf(arena, target, y), samples))
        checkSamples("image.data", rowsOf(from, to), width, Number.MAX_VALUE, channels, from);
    result.set(arena.view(Float32Array, band, (to - from) * samples), from * samples);
  }
  return result;
}

/**
 * Gaussian smoothing, with the edge pixels repeated. `deviation` is in pixels: a number or `[x, y]`.
 * @example const blurred = smooth(image, 1.5);
 */
export function smooth<T extends Samples>(
  image: Image<T>,
  deviation: number | readonly [x: number, y: number],
): FloatImage<T> {
  // Float32 samples are checked band by band.
  const input = checkFloatInput(image, image?.data?.BYTES_PER_ELEMENT === 4);
  const { data, width, height, channels, isDouble, Type } = input;
  const deviations = pairOption("deviation", deviation, (name, value) =>
    numberOption(name, value, 0, MAX_RADIUS / 4),
  );
  const taps = deviations.map((value) => smoothingTaps(value, isDouble ? Number : Math.fround));
  return filterKernel.run(`smooth on ${width} × ${height} pixels`, (arena) => {
    const [tapsX, tapsY] = taps.map((values) => reserveFloats(arena, Type, values.length, values));
    const filter = { tapsX, radiusX: taps[0].length >> 1, tapsY, radiusY: taps[1].length >> 1 };
    if (!isDouble) return floatImage<T>(smoothInBands(arena, input, filter), width, height, channels);
    const source = reserveFloats(arena, Type, data.length, data);
    const target = reserveFloats(arena, Type, data.length);
    smoothDoubles(arena, { ...filter, source, target, width, height, channels });
    return floatImage<T>(arena.take(Type, target, data.length), width, height, channels);
  });
}
