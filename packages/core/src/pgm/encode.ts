import { kindOf, reject } from "../errors";
import { writeGray } from "../gray";
import { allocate, typeOf } from "../memory";
import type { Image, Samples } from "../types";
import { checkImage } from "../validate";

/** Stretches floats over 0…255 in float32 steps, as VLFeat does. */
function stretch(samples: Samples): Uint8Array {
  const { fround } = Math;
  let low = Infinity;
  let high = -Infinity;
  for (let index = 0; index < samples.length; index++) {
    const value = fround(samples[index]);
    if (!Number.isFinite(value))
      reject("INVALID_INPUT", `Pixel ${index}`, "finite as a float32", samples[index]);
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  const scale = fround(255 / fround(fround(high - low) + 2 ** -23));
  return Uint8Array.from(samples, (value) => fround(fround(fround(value) - low) * scale));
}

/**
 * Writes a binary (P5) PGM file. Colour becomes grey, 16-bit samples keep all their bits, and floats are
 * stretched from their extremes to 0…255. Integer samples keep the `maxValue` that `decodePgm` gave them.
 */
export function encodePgm(image: Image & { maxValue?: number }): Uint8Array<ArrayBuffer> {
  const checked = checkImage("image", image);
  const gray = new (typeOf(checked.data))(checked.width * checked.height);
  writeGray(checked, gray);
  const isFloat = kindOf(gray).startsWith("Float");
  const samples = isFloat ? stretch(gray) : gray;
  const size = samples.BYTES_PER_ELEMENT;
  const [least, most] = size === 1 ? [1, 255] : [256, 65535];
  const maxValue = isFloat ? most : (image.maxValue ?? most);
  if (!Number.isInteger(maxValue) || maxValue < least || maxValue > most) {
    reject(
      "INVALID_INPUT",
      "image.maxValue",
      `from ${least} to ${most} for ${8 * size}-bit samples`,
      maxValue,
    );
  }

  const header = `P5\n${checked.width}\n${checked.height}\n${maxValue}\n`;
  const file = allocate(Uint8Array, header.length + samples.byteLength);
  file.set(Array.from(header, (letter) => letter.charCodeAt(0)));
  const body = new DataView(file.buffer, header.length);
  if (size === 1) file.set(samples, header.length);
  else for (let i = 0; i < samples.length; i++) body.setUint16(2 * i, samples[i]);
  return file;
}
