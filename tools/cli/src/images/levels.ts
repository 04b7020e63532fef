// Pictures whose samples are not the 8-bit levels that an algorithm or a screen expects.
import type { Note } from "../failure";
import { brief } from "../report";
import { hasFloats, type Picture, type PictureSamples, rangeOf } from "./picture";

// Hot and dead pixels would otherwise set the range.
const CLIPPED_SHARE = 0.0005;

/** Maps `low` to 0 and `high` to `top`. */
function stretched<T extends Uint8ClampedArray | Uint16Array | Float32Array>(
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

/** Samples as whole levels, for MSER. `count` is how many levels floats get. */
export function toLevels(
  data: PictureSamples,
  count: number | undefined,
  note: Note,
): Uint8Array | Uint16Array {
  if (data instanceof Uint8Array || data instanceof Uint16Array) return data;
  const [low, high] = rangeOf(data);
  const top = (count ?? 256) - 1;
  note(
    `its samples, from ${brief(low)} to ${brief(high)}, are scaled to levels 0 to ${top}, so a level is ${brief((high - low) / top)}; --float-levels sets their number`,
  );
  const levels = stretched(data, [low, high], top, new Uint16Array(data.length));
  return top < 256 ? new Uint8Array(levels) : levels;
}

/** The range that nearly all of the samples lie in. */
export function usedRange(data: PictureSamples): [low: number, high: number] {
  const step = 1 + 2 * Math.floor(data.length / 4e5);
  const sample = Float64Array.from(
    { length: Math.ceil(data.length / step) },
    (_, index) => data[index * step],
  ).sort();
  const margin = Math.floor(sample.length * CLIPPED_SHARE);
  const [low, high] = [sample[margin], sample[sample.length - 1 - margin]];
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

/** Samples from black at 0 to white at 1, or at the top of their type. Floats outside that are scaled into it. */
export function toUnitRange(picture: Picture, note: Note): Picture {
  const { data, maxValue } = picture;
  if (maxValue === 256 ** data.BYTES_PER_ELEMENT - 1) return picture;
  if (!hasFloats(picture))
    return { ...picture, data: Float64Array.from(data, (value) => Math.min(1, value / maxValue)) };
  const [low, high] = rangeOf(data);
  if (low >= 0 && high <= 1) return picture;
  note(`its samples, from ${brief(low)} to ${brief(high)}, are scaled from black to white`);
  return { ...picture, data: stretched(data, [low, high], 1, new Float32Array(data.length)) };
}
