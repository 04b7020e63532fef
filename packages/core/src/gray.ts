import { kindOf } from "./errors";
import type { Image, Samples } from "./types";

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
