// The small grey copy that a job finds features in.
import { type Image, toGray } from "@vl/core";
import { checkImage } from "@vl/core/authoring";
import { resize } from "@vl/core/image";
import { composeTransforms, type Transform } from "@vl/geometry";

export type Gray = Required<Image<Uint8Array>>;

export interface Size {
  width: number;
  height: number;
}

/** The transform between an image's pixels at one size and at another. */
export function scaling(from: Size, to: Size): Transform {
  const [x, y] = [to.width / from.width, to.height / from.height];
  return composeTransforms([
    [x, 0, (x - 1) / 2],
    [0, y, (y - 1) / 2],
    [0, 0, 1],
  ]);
}

/** Grey bytes over the whole range, so that thresholds suit any sample type and any exposure. */
export function workingImage(name: string, image: Image, maxSide: number): Gray {
  const { data, width, height } = toGray(resize(checkImage(name, image), { maxSide }));
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < data.length; at++) {
    if (data[at] < low) low = data[at];
    if (data[at] > high) high = data[at];
  }
  // The noise of a blank photo is not worth bringing out.
  const factor = 255 / Math.max(high - low, data.BYTES_PER_ELEMENT === 1 ? 64 : Number.MIN_VALUE * 2 ** 80);
  const bytes = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at++) bytes[at] = (data[at] - low) * factor + 0.5;
  return { data: bytes, width, height, channels: 1 };
}
