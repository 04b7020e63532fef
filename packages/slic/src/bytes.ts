// `segmentImage` measures colour on bytes.
import type { Image } from "@vl/core";
import { checkSamples, MAX_SAMPLE } from "@vl/core/authoring";

/** Writes row `y` of an image, with all its channels, as bytes. */
export type WriteBytes = (y: number, target: Uint8Array) => void;

/** Black is 0, and white is the first of 1, 255, 511, … 65,535 that no sample exceeds. Data that has negative
 * samples, or fills little of that range, gets its own. */
function rangeOf({ data, width, channels }: Required<Image>): { black: number; white: number } {
  checkSamples("image.data", data, width, MAX_SAMPLE, channels);
  const colours = channels < 3 ? 1 : 3;
  let least = Infinity;
  let most = -Infinity;
  for (let pixel = 0; pixel < data.length; pixel += channels) {
    for (let at = pixel; at < pixel + colours; at++) {
      least = Math.min(least, data[at]);
      most = Math.max(most, data[at]);
    }
  }
  const usual = most <= 1 ? 1 : Math.max(255, 2 ** (32 - Math.clz32(Math.ceil(most))) - 1);
  const isUsual = least >= 0 && most <= 65535 && most - least >= usual / 8;
  return isUsual ? { black: 0, white: usual } : { black: least, white: most };
}

export function byteRows(image: Required<Image>): WriteBytes {
  const { data } = image;
  const length = image.width * image.channels;
  if (data.BYTES_PER_ELEMENT === 1)
    return (y, target) => target.set(data.subarray(y * length, (y + 1) * length));
  const { black, white } = rangeOf(image);
  const scale = white > black ? 255 / (white - black) : 0;
  return (y, target) => {
    for (let at = 0; at < length; at++) target[at] = (data[y * length + at] - black) * scale + 0.5;
  };
}
