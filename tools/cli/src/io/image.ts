import { readFile } from "node:fs/promises";
import { type Image, toGray } from "@vl/core";
import { decodePgm } from "@vl/core/pgm";
import sharp, { type Metadata, type Sharp } from "sharp";
import { causeOf, warn } from "../failure";

type IntegerSamples = Uint8Array | Uint16Array;

/** An upright, opaque picture: grey if it has no colour, else RGB. */
export interface Picture extends Required<Image<IntegerSamples>> {
  /** The value of white. */
  maxValue: number;
}

function sameKind(data: IntegerSamples, length: number): IntegerSamples {
  return data.BYTES_PER_ELEMENT === 1 ? new Uint8Array(length) : new Uint16Array(length);
}

/** RGBA on a white ground, as a viewer shows it. */
function flatten(picture: Picture): Picture {
  const { data, channels, maxValue } = picture;
  const rgb = sameKind(data, picture.width * picture.height * 3);
  for (let from = 0, to = 0; to < rgb.length; from += channels) {
    const opacity = data[from + 3] / maxValue;
    for (let channel = 0; channel < 3; channel++) {
      rgb[to++] = Math.round(maxValue - (maxValue - data[from + channel]) * opacity);
    }
  }
  return { ...picture, data: rgb, channels: 3 };
}

/** Inks without a profile have no defined colours; this undoes the plain formula that such files are made with. */
function fromPlainCmyk(picture: Picture): Picture {
  const { data, channels, maxValue } = picture;
  const rgba = sameKind(data, picture.width * picture.height * 4);
  for (let from = 0, to = 0; to < rgba.length; from += channels) {
    const light = 1 - data[from + 3] / maxValue;
    for (let ink = 0; ink < 3; ink++) rgba[to++] = Math.round((maxValue - data[from + ink]) * light);
    rgba[to++] = channels > 4 ? data[from + 4] : maxValue;
  }
  return { ...picture, data: rgba, channels: 4 };
}

function isColourless({ data }: Picture): boolean {
  for (let at = 0; at < data.length; at += 3)
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return false;
  return true;
}

async function samplesOf(pipeline: Sharp, isDeep: boolean): Promise<Picture> {
  const { data, info } = await pipeline
    .raw({ depth: isDeep ? "ushort" : "uchar" })
    .toBuffer({ resolveWithObject: true });
  return {
    data: isDeep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data,
    width: info.width,
    height: info.height,
    channels: info.channels,
    maxValue: isDeep ? 65535 : 255,
  };
}

async function decode(bytes: Buffer, { space, depth, icc, channels }: Metadata): Promise<Picture> {
  const isCmyk = space === "cmyk";
  const isDeep = depth === "ushort";
  // Samples are used as stored, unless they are inks, which only their profile can explain.
  const pipeline = sharp(bytes, { autoOrient: true, failOn: "error", ignoreIcc: !isCmyk });
  if (isCmyk && icc) return samplesOf(pipeline.toColourspace("srgb"), false);
  if (isCmyk)
    return fromPlainCmyk(await samplesOf(pipeline.pipelineColourspace("cmyk").toColourspace("cmyk"), isDeep));
  const [gray, colour] = isDeep ? ["grey16", "rgb16"] : ["b-w", "srgb"];
  return samplesOf(pipeline.toColourspace(channels === 1 ? gray : colour), isDeep);
}

function damaged(error: unknown): never {
  const cause = causeOf(error).split("\n")[0];
  if (/unsupported image format/.test(cause))
    throw new Error("not an image: expected PNG, JPEG, WebP, TIFF or PGM");
  if (/pixel limit/.test(cause))
    throw new Error("the image has more than 16383 × 16383 pixels, which is the limit");
  throw new Error(`the image is truncated or damaged (${cause.replace(/:\s*$/, "")})`);
}

export async function readPicture(path: string): Promise<Picture> {
  const bytes = await readFile(path);
  if (bytes.length === 0) throw new Error("the file is empty");
  if (/^P[25][\s#]/.test(bytes.toString("latin1", 0, 3))) return decodePgm(bytes);
  const metadata = await sharp(bytes).metadata().catch(damaged);
  if (metadata.depth !== "uchar" && metadata.depth !== "ushort") {
    throw new Error(
      `its samples are of type ${metadata.depth}; save it with 8 or 16 unsigned bits per sample`,
    );
  }
  if ((metadata.pages ?? 1) > 1) warn(`${path}: only the first of its ${metadata.pages} pages is read`);
  const decoded = await decode(bytes, metadata).catch(damaged);
  const picture = decoded.channels > 3 ? flatten(decoded) : decoded;
  return picture.channels === 3 && isColourless(picture) ? { ...picture, ...toGray(picture) } : picture;
}

export function describePicture({ width, height, data }: Picture): string {
  return `${width}×${height}${data.BYTES_PER_ELEMENT === 2 ? ", 16-bit" : ""}`;
}
