import { kindOf } from "./errors";
import { allocate, typeOf } from "./memory";
import type { Image, Samples } from "./types";
import { checkImage } from "./validate";

/** Writes one grey sample per pixel of a checked image into `target`. */
export function writeGray(image: Required<Image>, target: Samples): void {
  const { data, channels } = image;
  const pixels = image.width * image.height;
  if (channels === 1) {
    target.set(data);
  } else if (channels === 2) {
    for (let pixel = 0; pixel < pixels; pixel++) target[pixel] = data[2 * pixel];
  } else if (kindOf(data).startsWith("Float")) {
    for (let pixel = 0, at = 0; pixel < pixels; pixel++, at += channels) {
      target[pixel] = 0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2];
    }
  } else {
    for (let pixel = 0, at = 0; pixel < pixels; pixel++, at += channels) {
      target[pixel] = ((299 * data[at] + 587 * data[at + 1] + 114 * data[at + 2] + 500) / 1000) | 0;
    }
  }
}

/** The same kind of array as `T`, on a buffer of its own. */
export type Owned<T extends Samples> = T extends Uint8Array
  ? Uint8Array<ArrayBuffer>
  : ReturnType<T["slice"]>;

/**
 * A new one-channel image of the same sample type: 0.299 R + 0.587 G + 0.114 B, rounded for integer
 * samples. Alpha is ignored.
 */
export function toGray<T extends Samples>(image: Image<T>): Required<Image<Owned<T>>> {
  const checked = checkImage("image", image);
  const { width, height } = checked;
  const data = allocate(typeOf(checked.data), width * height);
  writeGray(checked, data);
  return { data: data as Samples as Owned<T>, width, height, channels: 1 };
}
