// The small copies of a photo that the classifier looks at.
import { type Image, toGray } from "@vl/core";
import { checkSamples } from "@vl/core/authoring";
import { resize } from "@vl/core/image";
import { type Gray, stretched } from "../working-image";

export interface Reduced {
  gray: Gray;
  /** At half the size, with the photo's own channels. */
  color: Required<Image<Uint8Array>>;
}

const AREA = 256 * 256;
// A longer photo is squeezed, or no descriptor would fit across it.
const LONGEST_ASPECT = 4;
/** A copy with this longer side has all the detail that is used. */
export const CLASSIFIED_SIDE = 512;

export function reduce(name: string, image: Required<Image>): Reduced {
  const { data, channels } = image;
  if (data.BYTES_PER_ELEMENT > 2) checkSamples(`${name}.data`, data, image.width, Number.MAX_VALUE, channels);
  const aspect = Math.max(1 / LONGEST_ASPECT, Math.min(LONGEST_ASPECT, image.width / image.height));
  const size = { width: Math.round(Math.sqrt(AREA * aspect)), height: Math.round(Math.sqrt(AREA / aspect)) };
  // Only bytes have a known white.
  const bytes = resize(data.BYTES_PER_ELEMENT === 1 ? image : stretched(image), size) as Reduced["color"];
  return { gray: toGray(bytes) as Gray, color: resize(bytes, { scale: 0.5 }) as Reduced["color"] };
}

function flipped(image: Reduced["color"]): Reduced["color"] {
  const { data, width, height, channels } = image;
  const turned = new Uint8Array(data.length);
  for (let y = 0, to = 0; y < height; y++)
    for (let x = width - 1; x >= 0; x--)
      for (let channel = 0; channel < channels; channel++)
        turned[to++] = data[(y * width + x) * channels + channel];
  return { ...image, data: turned };
}

export function mirrorOf({ gray, color }: Reduced): Reduced {
  return { gray: flipped(gray), color: flipped(color) };
}

/** Equal for equal photos, and almost never for others. */
export function fingerprintOf({ gray, color }: Reduced): string {
  const hashOf = ({ data }: Reduced["color"]): number => {
    let hash = 0x811c9dc5;
    for (let at = 0; at < data.length; at++) hash = Math.imul(hash ^ data[at], 0x01000193);
    return hash;
  };
  return `${hashOf(gray)} ${hashOf(color)}`;
}
