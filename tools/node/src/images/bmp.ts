// BMP, whose decoder loads only when a file needs it.
import { checkPixels, damaged, unsupported } from "./formats";
import type { Raster } from "./picture";

// Where the header has each field.
const PIXELS_AT = 10;
const HEADER_BYTES_AT = 14;
const WIDTH_AT = 18;
const HEIGHT_AT = 22;
const BITS_AT = 28;
const COMPRESSION_AT = 30;
const MASKS_AT = 54;

const PLAIN = 0;
const RUNS_OF_BYTES = 1;
const RUNS_OF_NIBBLES = 2;
const WRAPPED = [4, 5];
const SHORT_HEADER_BYTES = 40;
const PLAIN_MASKS: Record<number, number[]> = { 16: [0x7c00, 0x3e0, 0x1f], 32: [0xff0000, 0xff00, 0xff] };

// The escapes of run-length coding.
const END_OF_ROW = 0;
const END_OF_IMAGE = 1;
const JUMP = 2;

/** A long header has room for colour masks. They count only with BI_BITFIELDS, but the decoder always uses them. */
function resetUnusedMasks(bytes: Buffer): void {
  const headerBytes = bytes.readUInt32LE(HEADER_BYTES_AT);
  const masks = PLAIN_MASKS[bytes.readUInt16LE(BITS_AT)];
  if (!masks || headerBytes === SHORT_HEADER_BYTES || bytes.readUInt32LE(COMPRESSION_AT) !== PLAIN) return;
  for (const [index, mask] of masks.entries()) bytes.writeUInt32LE(mask, MASKS_AT + 4 * index);
  const alphaAt = MASKS_AT + 12;
  if (alphaAt < HEADER_BYTES_AT + headerBytes && bytes.readUInt32LE(alphaAt) !== 0xff000000)
    bytes.writeUInt32LE(0, alphaAt);
}

/** Whether run-length codes reach the last pixel or an end mark. The decoder makes up whatever is missing. */
function areRunsComplete(bytes: Buffer, width: number, height: number, pixelsPerByte: number): boolean {
  let x = 0;
  let y = 0;
  let at = bytes.readUInt32LE(PIXELS_AT);
  while (at + 2 <= bytes.length) {
    const count = bytes[at++];
    const code = bytes[at++];
    if (count > 0) {
      x += count;
    } else if (code === END_OF_IMAGE) {
      return true;
    } else if (code === END_OF_ROW) {
      x = 0;
      y++;
    } else if (code === JUMP) {
      x += bytes[at++];
      y += bytes[at++];
    } else {
      x += code;
      at += 2 * Math.ceil(code / pixelsPerByte / 2);
    }
  }
  return at <= bytes.length && (y >= height || (y === height - 1 && x >= width));
}

function hasAlpha(rgba: Uint8Array): boolean {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] > 0) return true;
  return false;
}

/** In place. */
function withoutAlpha(rgba: Uint8Array): Uint8Array {
  let to = 0;
  for (let from = 0; from < rgba.length; from += 4) {
    rgba[to++] = rgba[from];
    rgba[to++] = rgba[from + 1];
    rgba[to++] = rgba[from + 2];
  }
  return rgba.subarray(0, to);
}

/** It changes `bytes`. */
export async function readBmp(bytes: Buffer): Promise<Raster> {
  if (bytes.length < MASKS_AT) damaged("its header is cut short");
  if (![40, 52, 56, 108, 124].includes(bytes.readUInt32LE(HEADER_BYTES_AT)))
    unsupported("OS/2's kind of BMP");
  const compression = bytes.readUInt32LE(COMPRESSION_AT);
  if (WRAPPED.includes(compression)) unsupported("a BMP that wraps a JPEG or a PNG");
  const width = Math.abs(bytes.readInt32LE(WIDTH_AT));
  const height = Math.abs(bytes.readInt32LE(HEIGHT_AT));
  checkPixels(width, height);
  const hasRuns = compression === RUNS_OF_BYTES || compression === RUNS_OF_NIBBLES;
  if (hasRuns && !areRunsComplete(bytes, width, height, compression === RUNS_OF_BYTES ? 1 : 2))
    damaged("it ends too early");
  const { decode } = await import("bmp-ts");
  try {
    resetUnusedMasks(bytes);
    const { data, bitPP } = decode(bytes, { toRGBA: true, maxResolutionInMP: Infinity });
    const rgba = new Uint8Array(data.buffer, data.byteOffset, data.length);
    const colour = { width, height, colours: 3, maxValue: 255 } as const;
    // Most BMP files have no alpha, and leave its place at 0.
    if (bitPP === 32 && hasAlpha(rgba)) return { ...colour, data: rgba, bands: 4, alpha: 3 };
    return { ...colour, data: withoutAlpha(rgba).slice(), bands: 3 };
  } catch (error) {
    return damaged(Object(error).code === "ERR_OUT_OF_RANGE" ? "it ends too early" : error);
  }
}
