import { kindOf, reject, VlError } from "./errors";
import type { Image, Samples, Volume } from "./types";

export const INTEGER_SAMPLES: readonly string[] = ["Uint8Array", "Uint8ClampedArray", "Uint16Array"];
export const ALL_SAMPLES: readonly string[] = [
  "Uint8Array",
  "Uint8ClampedArray",
  "Uint16Array",
  "Float32Array",
  "Float64Array",
];

export function checkObject(name: string, value: unknown, shape: string): void {
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value) || Array.isArray(value)) {
    reject("INVALID_INPUT", name, shape, value);
  }
}

export function checkSize(name: string, value: unknown, min = 1): number {
  if (Number.isSafeInteger(value) && (value as number) >= min) return value as number;
  return reject("INVALID_INPUT", name, `a whole number of at least ${min}`, value);
}

/** A transferred buffer looks empty, but throws when it is used. */
export function checkAttached(name: string, data: unknown): void {
  const { byteLength, buffer = data } = data as Uint8Array;
  try {
    if (byteLength === 0) new DataView(buffer as ArrayBuffer);
  } catch (cause) {
    throw new VlError("INVALID_INPUT", `${name} has been transferred, and is empty now.`, { cause });
  }
}

/** Refuses anything but a typed array of one of the named kinds. */
export function checkArray(name: string, data: unknown, kinds: readonly string[]): void {
  const kind = kindOf(data);
  if (kinds.includes(kind)) {
    checkAttached(name, data);
    return;
  }
  const remedy = kind.startsWith("Float")
    ? kinds.includes("Uint16Array") &&
      "For samples from 0 to 1, convert with Uint8ClampedArray.from(data, (v) => v * 255)."
    : kind === "Array" && `Convert with ${kinds[0]}.from(data).`;
  reject("INVALID_INPUT", name, kinds.join(" or "), data, remedy || "");
}

export function checkLength(
  name: string,
  data: ArrayLike<number>,
  shape: readonly number[],
  remedy = "",
): void {
  checkAttached(name, data);
  const wanted = shape.reduce((product, size) => product * size, 1);
  if (data.length === wanted) return;
  const sum = shape.length > 1 ? `${shape.join(" × ")} = ${wanted}` : wanted;
  reject("INVALID_INPUT", `${name}.length`, `${sum}`, data.length, remedy);
}

/** Checks an image and returns it with its number of channels filled in. */
export function checkImage<T extends Samples>(
  name: string,
  image: Image<T>,
  kinds: readonly string[] = ALL_SAMPLES,
  maxChannels = 4,
): Required<Image<T>> {
  const { data, palette, info, then } = Object(image) as Image<T> & Record<string, unknown>;
  if (!data || (info && !image.width)) {
    const remedy = then
      ? "Await it first."
      : info
        ? "Pass sharp's result as { data, ...info }."
        : "Decode it with readImage of @vl/node or @vl/browser.";
    reject("INVALID_INPUT", name, "decoded pixels, as { data, width, height }", image, remedy);
  }
  checkArray(`${name}.data`, data, kinds);
  const width = checkSize(`${name}.width`, image.width);
  const height = checkSize(`${name}.height`, image.height);
  const perPixel = data.length / (width * height);
  // Some decoders hand over the palette beside pixels that are still its indices.
  if (palette && typeof palette === "object" && perPixel <= 1) {
    throw new VlError(
      "INVALID_INPUT",
      `${name} holds palette indices. Expand them to RGB with the decoder first.`,
    );
  }
  const channels =
    image.channels === undefined
      ? Math.min(Math.max(1, Math.round(perPixel)), maxChannels)
      : checkSize(`${name}.channels`, image.channels);
  if (channels > maxChannels) reject("INVALID_INPUT", `${name}.channels`, `at most ${maxChannels}`, channels);
  const remedy =
    "Check width, height and channels, and pass decoded, unpadded rows; 16-bit samples need a Uint16Array.";
  checkLength(`${name}.data`, data, [width, height, channels], remedy);
  return { data, width, height, channels };
}

export function checkVolume(name: string, volume: Volume): Volume {
  const { data, dims } = volume;
  checkArray(`${name}.data`, data, INTEGER_SAMPLES);
  if (!Array.isArray(dims) || dims.length === 0) {
    reject("INVALID_INPUT", `${name}.dims`, "an array with the size of each axis", dims);
  }
  const sizes = Array.from(dims, (size, axis) => checkSize(`${name}.dims[${axis}]`, size));
  checkLength(`${name}.data`, data, sizes);
  return { data, dims: sizes };
}

/** `twin` names the function that takes an AsyncIterable, if there is one. */
export function checkIterable(name: string, value: Iterable<unknown>, items: string, twin?: string): void {
  if (typeof value === "object" && typeof value?.[Symbol.iterator] === "function") return;
  const remedy = twin && Symbol.asyncIterator in Object(value) ? `Use ${twin} for an AsyncIterable.` : "";
  reject("INVALID_INPUT", name, `an array or other iterable of ${items}`, value, remedy);
}
