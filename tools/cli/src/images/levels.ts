// Samples in the range that an algorithm expects, with a note if they had to be scaled.
import {
  brief,
  hasFloats,
  type Note,
  type Picture,
  type PictureSamples,
  rangeOf,
  stretched,
} from "@vl/node/internal";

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
