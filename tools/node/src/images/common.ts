// The formats that sharp reads.

import type { Metadata, Sharp } from "sharp";
import { causeOf, invalidFile, type Note } from "../faults";
import { checkPixels, damaged, unsupported } from "./formats";
import { type Raster, type Size, sameKind } from "./picture";
import { sharp } from "./sharp";

export interface CommonOptions {
  page?: number;
  /** Leaves the pixels as they are stored, whatever EXIF says of their rotation. */
  isAsStored?: boolean;
  /** The size to shrink to while decoding, given the full one. */
  shrink?: (full: Size) => Size | undefined;
}

// Cameras leave a few stray bytes between segments, and harm nothing by it.
const LOST_DATA = /premature end|bad (huffman|arithmetic) code|instead of RST|\d{3,} extraneous bytes/i;

/** Inks without a profile have no defined colours; this undoes the plain formula that such files are made with. */
function fromPlainCmyk(raster: Raster): Raster {
  const { data, bands, maxValue } = raster;
  const rgba = sameKind(data, raster.width * raster.height * 4);
  for (let from = 0, to = 0; to < rgba.length; from += bands) {
    const light = 1 - data[from + 3] / maxValue;
    for (let ink = 0; ink < 3; ink++) rgba[to++] = Math.round((maxValue - data[from + ink]) * light);
    rgba[to++] = bands > 4 ? data[from + 4] : maxValue;
  }
  return { ...raster, data: rgba, bands: 4 };
}

async function samplesOf(pipeline: Sharp, isDeep: boolean): Promise<Raster> {
  const { data, info } = await pipeline
    .raw({ depth: isDeep ? "ushort" : "uchar" })
    .toBuffer({ resolveWithObject: true });
  return {
    data: isDeep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data,
    width: info.width,
    height: info.height,
    bands: info.channels,
    colours: info.channels < 3 ? 1 : 3,
    alpha: info.channels > 3 ? 3 : undefined,
    maxValue: isDeep ? 65535 : 255,
  };
}

async function decode(pipeline: Sharp, { space, depth, icc, channels }: Metadata): Promise<Raster> {
  const isDeep = depth === "ushort";
  if (space === "cmyk" && icc) return samplesOf(pipeline.toColourspace("srgb"), false);
  if (space === "cmyk")
    return fromPlainCmyk(await samplesOf(pipeline.pipelineColourspace("cmyk").toColourspace("cmyk"), isDeep));
  const [gray, colour] = isDeep ? ["grey16", "rgb16"] : ["b-w", "srgb"];
  return samplesOf(pipeline.toColourspace(channels === 1 ? gray : colour), isDeep);
}

function explain(error: unknown): never {
  const cause = causeOf(error);
  if (/unsupported image format/.test(cause))
    throw invalidFile("not an image: expected PNG, JPEG, HEIC, WebP, TIFF, BMP, PBM, PGM, PPM or .npy");
  const feature = /.*(unsupported|not supported|not configured|not implemented|omitted at compile).*/i.exec(
    cause,
  )?.[0];
  return feature && !/marker type/.test(feature)
    ? unsupported(`a feature of this file (${feature.replace(/^.*: /, "").trim()})`)
    : damaged(cause);
}

export async function readCommon(
  bytes: Buffer,
  options: CommonOptions,
  note: Note,
): Promise<Raster & { original?: Size }> {
  const { page, isAsStored, shrink } = options;
  const metadata = await sharp(bytes, { page, limitInputPixels: false, failOn: "error" })
    .metadata()
    .catch(explain);
  const { format, depth, pages = 1, space } = metadata;
  if (page === undefined && metadata.pagePrimary) {
    note(`only the primary one of its ${pages} images is read`);
    return readCommon(bytes, { ...options, page: metadata.pagePrimary }, note);
  }
  checkPixels(metadata.width, metadata.height);
  if (depth !== "uchar" && depth !== "ushort" && !space.startsWith("lab"))
    unsupported(`${space} colour in samples of type ${depth}`);
  if (pages > 1 && page === undefined) note(`only the first of its ${pages} pages is read`);
  const full = isAsStored ? { width: metadata.width, height: metadata.height } : metadata.autoOrient;
  const reduced = format === "jpeg" ? shrink?.(full) : undefined;
  const attempt = (failOn: "warning" | "error"): Promise<Raster> => {
    // Samples are used as stored, unless they are inks, which only their profile can explain.
    const pipeline = sharp(bytes, {
      page,
      autoOrient: !isAsStored,
      failOn,
      ignoreIcc: space !== "cmyk",
      limitInputPixels: false,
    });
    return decode(
      reduced ? pipeline.resize({ ...reduced, fit: "fill", kernel: "cubic" }) : pipeline,
      metadata,
    );
  };
  if (format !== "jpeg") return attempt("error").catch(explain);
  // A JPEG decoder only warns of lost data, and makes up the rest of the picture.
  const raster = await attempt("warning").catch(async (warning) => {
    const patched = await attempt("error").catch(explain);
    const fault = LOST_DATA.exec(causeOf(warning))?.[0];
    if (fault) note(`the file is damaged (${fault}), so a part of the picture may be wrong`);
    return patched;
  });
  return { ...raster, original: reduced && full };
}
