import { reject } from "../errors";
import { filterColumns, filterKernel } from "../generated/kernel";
import { allocate } from "../memory";
import { booleanOption, checkOptionNames, choiceOption, integerOption } from "../options";
import type { Image, Samples } from "../types";
import { checkFloatInput, type FloatImage, floatImage, reserveFloats } from "./input";

/** The options of `triangularFilter`. `convolveColumns` has them too. */
export interface ColumnFilterOptions {
  /** Keeps every `step`th row. Default 1. */
  step?: number;
  /** What lies above and below the image. Default `"nearest"`. */
  padding?: "nearest" | "zero";
  /** Swaps the result's rows and columns, so that a second call filters the other way. Default false. */
  transpose?: boolean;
}

/** The options of `convolveColumns`. */
export interface ConvolveOptions extends ColumnFilterOptions {
  /** The offset of the first tap. Default: −⌊taps.length / 2⌋, which centres them. */
  first?: number;
}

export const MAX_RADIUS = 65536;

/** Convolves each column: output row j is Σ taps[i] × input row (j × step − first − i). */
export function convolveColumns<T extends Samples>(
  image: Image<T>,
  taps: ArrayLike<number>,
  options: ConvolveOptions = {},
): FloatImage<T> {
  const { data, width, height, channels, isDouble, Type } = checkFloatInput(image);
  if (
    typeof taps !== "object" ||
    !(taps?.length > 0 && taps.length < 2 * MAX_RADIUS) ||
    !Array.from(taps).every(Number.isFinite)
  ) {
    reject("INVALID_INPUT", "taps", `from 1 to ${2 * MAX_RADIUS - 1} finite numbers`, taps);
  }
  checkOptionNames(options, ["first", "step", "padding", "transpose"]);
  const { first = -(taps.length >> 1), step = 1, padding = "nearest", transpose = false } = options;
  const top = -(integerOption("first", first, -(2 ** 30), 2 ** 30) + taps.length - 1);
  const rows = Math.floor((height - 1) / integerOption("step", step, 1)) + 1;
  const padsWithZeros = choiceOption("padding", padding, ["nearest", "zero"]) === "zero";
  booleanOption("transpose", transpose);

  return filterKernel.run(`convolveColumns on ${width} × ${height} pixels`, (arena) => {
    const source = reserveFloats(arena, Type, data.length, data);
    const weights = reserveFloats(arena, Type, Array.from(taps).reverse().length, Array.from(taps).reverse());
    const length = rows * width * channels;
    const target = reserveFloats(arena, Type, length);
    filterColumns(arena, {
      isDouble,
      source,
      target,
      rowBytes: width * channels * Type.BYTES_PER_ELEMENT,
      height,
      taps: weights,
      count: taps.length,
      first: top,
      step: Math.min(step, height),
      padsWithZeros,
    });
    if (!transpose) return floatImage<T>(arena.take(Type, target, length), width, rows, channels);
    const turned = allocate(Type, length);
    const filtered = arena.view(Type, target, length);
    for (let y = 0, from = 0; y < rows; y++) {
      for (let x = 0; x < width; x++)
        for (let channel = 0; channel < channels; channel++)
          turned[(x * rows + y) * channels + channel] = filtered[from++];
    }
    return floatImage<T>(turned, rows, width, channels);
  });
}

/** Convolves each column with the triangle (size − |t|) / size². Size 1 changes nothing. */
export function triangularFilter<T extends Samples>(
  image: Image<T>,
  size: number,
  options: ColumnFilterOptions = {},
): FloatImage<T> {
  integerOption("size", size, 1, MAX_RADIUS);
  checkOptionNames(options, ["step", "padding", "transpose"]);
  return convolveColumns(
    image,
    Array.from({ length: 2 * size - 1 }, (_, tap) => (size - Math.abs(tap + 1 - size)) / size ** 2),
    options,
  );
}
