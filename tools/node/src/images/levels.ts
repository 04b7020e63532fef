// Pictures whose samples are not the 8-bit levels that a screen expects.
import { type Picture, type PictureSamples, rangeOf } from "./picture";

// Hot and dead pixels would otherwise set the range.
const CLIPPED_SHARE = 0.0005;

/** Maps `low` to 0 and `high` to `top`. */
export function stretched<T extends Uint8ClampedArray | Uint16Array | Float32Array>(
  data: PictureSamples,
  [low, high]: number[],
  top: number,
  target: T,
): T {
  const factor = high > low ? top / (high / 2 - low / 2) : 0;
  const rounding = target instanceof Uint16Array ? 0.5 : 0;
  for (let index = 0; index < data.length; index++)
    target[index] = (data[index] / 2 - low / 2) * factor + rounding;
  return target;
}

/** The range that nearly all of the samples lie in. */
export function usedRange(data: PictureSamples): [low: number, high: number] {
  const step = 1 + 2 * Math.floor(data.length / 4e5);
  const sample = Float64Array.from(
    { length: Math.ceil(data.length / step) },
    (_, index) => data[index * step],
  ).sort();
  const margin = Math.floor(sample.length * CLIPPED_SHARE);
  const low = sample[margin];
  const high = sample[sample.length - 1 - margin];
  return high > low ? [low, high] : rangeOf(data);
}

/** A picture in 8 bits, as it is best seen: deeper samples fill the range that they really use. */
export function toBytes(picture: Picture): Picture & { data: Uint8Array } {
  const { data, maxValue } = picture;
  if (data instanceof Uint8Array && maxValue === 255) return { ...picture, data };
  const used = data instanceof Uint8Array ? [0, 0] : usedRange(data);
  const bytes = stretched(
    data,
    used[1] > used[0] ? used : [0, maxValue],
    255,
    new Uint8ClampedArray(data.length),
  );
  return { ...picture, data: new Uint8Array(bytes.buffer), maxValue: 255 };
}
