// HEIC and BMP, whose decoders load only when a file needs them.
import { checkPixels, damaged, unsupported } from "./formats";
import type { Raster } from "./picture";

function fromRgba(data: Uint8Array | Uint8ClampedArray, width: number, height: number): Raster {
  return {
    data: new Uint8Array(data.buffer, data.byteOffset, data.length),
    width,
    height,
    bands: 4,
    colours: 3,
    alpha: 3,
    maxValue: 255,
  };
}

export async function readHeic(bytes: Buffer): Promise<Raster> {
  const { default: heic } = await import("heic-decode");
  const { log } = console;
  // The decoder prints its complaints to stdout, which the program may be using.
  let complaint = "";
  console.log = (...words: unknown[]) => {
    complaint = words.map((word) => Object(word).message ?? word).join(" ");
  };
  const fail = (error: unknown): never =>
    /unsupported|no decod/i.test(complaint)
      ? unsupported(`this kind of HEIF (${complaint})`)
      : damaged(complaint || error);
  try {
    const images = await heic.all({ buffer: bytes }).catch(fail);
    try {
      checkPixels(Object(images[0]).width, Object(images[0]).height);
      const { data, width, height } = await images[0].decode().catch(fail);
      return fromRgba(data, width, height);
    } finally {
      Object(images).dispose();
    }
  } finally {
    console.log = log;
  }
}

export async function readBmp(bytes: Buffer): Promise<Raster> {
  if (bytes.length < 54) damaged("its header is cut short");
  if (![40, 52, 56, 108, 124].includes(bytes.readUInt32LE(14))) unsupported("OS/2's kind of BMP");
  if ([4, 5].includes(bytes.readUInt32LE(30))) unsupported("a BMP that wraps a JPEG or a PNG");
  checkPixels(Math.abs(bytes.readInt32LE(18)), Math.abs(bytes.readInt32LE(22)));
  const { decode } = await import("bmp-ts");
  try {
    const { data, width, height, bitPP } = decode(bytes, { toRGBA: true });
    // Most BMP files have no alpha, and leave its place at 0.
    if (bitPP < 32 || data.every((value, at) => at % 4 < 3 || value === 0))
      for (let at = 3; at < data.length; at += 4) data[at] = 255;
    return fromRgba(data, width, Math.abs(height));
  } catch (error) {
    return damaged(Object(error).code === "ERR_OUT_OF_RANGE" ? "it ends too early" : error);
  }
}
