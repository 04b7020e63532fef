import type { Arena } from "../authoring/arena";
import { checkSamples } from "../authoring/floats";
import { kindOf } from "../errors";
import type { ArrayType } from "../memory";
import type { Image, Samples } from "../types";
import { ALL_SAMPLES, checkImage } from "../validate";

export type Floats = Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

/** Doubles stay doubles, and every other sample type gives float32. */
export type FloatImage<T extends Samples> = Required<
  Image<T extends Float64Array ? Float64Array<ArrayBuffer> : Float32Array<ArrayBuffer>>
>;

export interface FloatInput extends Required<Image> {
  isDouble: boolean;
  Type: ArrayType<Floats>;
}

// The kernel writes rows in blocks of this size.
const BLOCK_BYTES = 128;

export function checkFloatInput(image: Image, allowsInfinity = false): FloatInput {
  const checked = checkImage("image", image, ALL_SAMPLES, Infinity);
  const { data, width, channels } = checked;
  if (kindOf(data).startsWith("Float") && !allowsInfinity)
    checkSamples("image.data", data, width, Number.MAX_VALUE, channels);
  const isDouble = data.BYTES_PER_ELEMENT === 8;
  return { ...checked, isDouble, Type: isDouble ? Float64Array : Float32Array };
}

/** Room for `length` floats and a spare block, holding `values` if they are given. */
export function reserveFloats(
  arena: Arena<unknown>,
  Type: ArrayType<Floats>,
  length: number,
  values?: ArrayLike<number>,
): number {
  const address = arena.reserve(length * Type.BYTES_PER_ELEMENT + BLOCK_BYTES);
  if (values) arena.view(Type, address, length).set(values);
  return address;
}

export function floatImage<T extends Samples>(
  data: Floats,
  width: number,
  height: number,
  channels: number,
): FloatImage<T> {
  return { data, width, height, channels } as FloatImage<T>;
}
