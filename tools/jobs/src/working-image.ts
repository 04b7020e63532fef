// The small grey copy that a job finds features in.
import { type Image, toGray } from "@vl/core";
import { checkImage, checkSamples, robustRange } from "@vl/core/authoring";
import { resize } from "@vl/core/image";
import { composeTransforms, type Transform } from "@vl/geometry";

export type Gray = Required<Image<Uint8Array>>;

export interface Size {
  width: number;
  height: number;
}

/** The transform between an image's pixels at one size and at another. */
export function scaling(from: Size, to: Size): Transform {
  const x = to.width / from.width;
  const y = to.height / from.height;
  return composeTransforms([
    [x, 0, (x - 1) / 2],
    [0, y, (y - 1) / 2],
    [0, 0, 1],
  ]);
}

function lookUp(bytes: Uint8Array, table: Uint8Array): void {
  for (let at = 0; at < bytes.length; at++) bytes[at] = table[bytes[at]];
}

/** Bytes that span the range of the samples. */
export function stretched({ data, width, height, channels = 1 }: Image): Gray {
  const { black, white } = robustRange(data);
  // The noise of a blank photo is not worth bringing out.
  const factor =
    255 / Math.max(white - black, data.BYTES_PER_ELEMENT === 1 ? 64 : Number.MIN_VALUE * 2 ** 80);
  const bytes = new Uint8Array(data.length);
  const toByte = (value: number): number => Math.min(255, Math.max(0, (value - black) * factor + 0.5));
  if (data.BYTES_PER_ELEMENT > 1) for (let at = 0; at < data.length; at++) bytes[at] = toByte(data[at]);
  else {
    const table = Uint8Array.from({ length: 256 }, (_, value) => toByte(value));
    bytes.set(data);
    if (table.some((mapped, value) => mapped !== value)) lookUp(bytes, table);
  }
  return { data: bytes, width, height, channels };
}

/** Grey bytes over the whole range, so that thresholds suit any sample type and any exposure. */
export function workingImage(name: string, image: Image, maxSide: number): Gray {
  const checked = checkImage(name, image);
  const { data, width, channels } = checked;
  if (data.BYTES_PER_ELEMENT === 1) return stretched(toGray(resize(checked, { maxSide })));
  if (data.BYTES_PER_ELEMENT > 2) checkSamples(`${name}.data`, data, width, Number.MAX_VALUE, channels);
  // Deep samples are clipped first, or reducing would spread a hot pixel or a no-data value over its neighbours.
  return resize(stretched(channels > 1 ? toGray(checked) : checked), { maxSide });
}
