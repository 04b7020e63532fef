import { grayKernel } from "./generated/kernel";
import { type Owned, writeGray } from "./gray";
import { allocateUnfilled, typeOf } from "./memory";
import type { Image, Samples } from "./types";
import { checkImage } from "./validate";

// Few enough to stay in the cache between the copy in and the copy out.
const BAND_PIXELS = 32768;

function writeGrayInKernel({ data, width, height, channels }: Required<Image>, target: Samples): void {
  grayKernel.run(`toGray on ${width} × ${height} pixels`, (arena) => {
    const source = arena.reserve(BAND_PIXELS * channels);
    const gray = arena.reserve(BAND_PIXELS);
    const Type = typeOf(data);
    for (let first = 0; first < target.length; first += BAND_PIXELS) {
      const count = Math.min(BAND_PIXELS, target.length - first);
      arena
        .view(Type, source, count * channels)
        .set(data.subarray(first * channels, (first + count) * channels));
      arena.exports.grayBytes(source, channels, count, gray);
      target.set(arena.view(Type, gray, count), first);
    }
  });
}

/**
 * A new one-channel image of the same sample type: 0.299 R + 0.587 G + 0.114 B, rounded for integer
 * samples. Alpha is ignored.
 */
export function toGray<T extends Samples>(image: Image<T>): Required<Image<Owned<T>>> {
  const checked = checkImage("image", image);
  const { width, height, channels } = checked;
  const data = allocateUnfilled(typeOf(checked.data), width * height);
  const isWorthKernel = data.BYTES_PER_ELEMENT === 1 && channels > 2 && data.length > BAND_PIXELS;
  if (isWorthKernel && grayKernel.canRun(5 * BAND_PIXELS)) writeGrayInKernel(checked, data);
  else writeGray(checked, data);
  return { data: data as Samples as Owned<T>, width, height, channels: 1 };
}
